#include "ella/inputs/states/services.hpp"

#include <fmt/format.h>

#include <map>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/memory.hpp"
#include "ella/inputs/base/parallel.hpp"
#include "ella/inputs/base/random.hpp"
#include "ella/inputs/base/text/name_list.hpp"
#include "ella/inputs/states/node_table.hpp"

namespace ella {

Services::Services(Node nodes, std::size_t count) : nodes_(nodes), count_(count) {
  if (count == 0 || count > max_count) {
    throw InputError(fmt::format("the number of services must be from 1 to {}, not {}", max_count, count));
  }
  detail::require_memory(fmt::format("{} on {}", detail::counted(count, "service"), detail::counted(nodes, "node")),
                         48.0 * nodes * static_cast<double>(words()));
  offered_.resize(nodes * words());
  demanded_.resize(nodes * words());
}

void Services::clear(Node node) {
  const std::size_t first = slot(node, 0);
  for (std::size_t word = first; word < first + words(); ++word) offered_[word] = demanded_[word] = 0;
}

void Services::add_nodes(Node count) {
  if (is_plain()) return;
  const std::size_t size = (std::size_t{nodes_} + count) * words();
  if (size > offered_.capacity())
    detail::require_memory("the services of the new nodes", 48.0 * static_cast<double>(size));
  offered_.resize(size);
  demanded_.resize(size);
  nodes_ += count;
}

std::size_t Services::slot(Node node, std::size_t service) const {
  if (node >= nodes_ || service >= count_) {
    throw InputError(
        fmt::format("service {} of node {} is out of range: there are {} and {}", service, node, count_, nodes_));
  }
  return node * words() + service / 64;
}

namespace detail {

Services generate_services(Node nodes, std::size_t count, double density, std::uint64_t seed, Node first) {
  Services services(nodes, count);
  for_blocks("ella::services::draw", nodes, 4096, [&](std::size_t begin, std::size_t end) {
    for (auto node = static_cast<Node>(begin); node < end; ++node) {
      Random random(seed, Purpose::services, first + node);
      for (std::size_t service = 0; service < count; ++service) {
        if (random.real() < density) services.add_service(node, service);
        if (random.real() < density) services.add_demand(node, service);
      }
    }
  });
  return services;
}

Services read_services(ByteSource& source, const Labels& labels) {
  struct Entry {
    Node node;
    std::uint32_t service;
    bool is_demand;
  };
  LineReader lines(source);
  NodeTable table(lines, labels, {"node", "services", "demands"});
  std::map<std::string, std::uint32_t> numbers;
  std::vector<Entry> entries;
  Names names;
  while (table.next()) {
    for (const bool is_demand : {false, true}) {
      const std::string cell = replace_all(table.cell(is_demand ? "demands" : "services"), "\xC2\xA0", " ");
      if (!split_list(cell, names, Services::max_count + 1)) table.fail("a quote is never closed");
      if (names.size() > Services::max_count)
        table.fail(fmt::format("a list is over the limit of {} services", Services::max_count));
      for (const std::string& name : names) {
        if (entries.size() % 65536 == 0)
          require_memory(source.name(), 3.0 * sizeof(Entry) * static_cast<double>(entries.size()));
        entries.push_back({table.node(), numbers.emplace(name, numbers.size()).first->second, is_demand});
      }
    }
    if (numbers.size() > Services::max_count)
      table.fail(fmt::format("over the limit of {} services", Services::max_count));
  }
  if (const Node missing = table.count_missing(); missing > 0) {
    fmt::print(stderr, "{}: no row for {}, and so no services or demands there\n", source.name(),
               counted(missing, "node"));
  }
  Services services(labels.size(), std::max<std::size_t>(numbers.size(), 1));
  for (const Entry& entry : entries) {
    entry.is_demand ? services.add_demand(entry.node, entry.service) : services.add_service(entry.node, entry.service);
  }
  return services;
}

Services relabel(const Services& services, const std::vector<Node>& new_ids) {
  if (services.is_plain()) return services;
  Services result(services.nodes(), services.count());
  for (Node node = 0; node < services.nodes(); ++node) {
    for (std::size_t service = 0; service < services.count(); ++service) {
      if ((services.sets().offered(node, service / 64) & bit_of(service)) != 0)
        result.add_service(new_ids[node], service);
      if ((services.sets().demanded(node, service / 64) & bit_of(service)) != 0)
        result.add_demand(new_ids[node], service);
    }
  }
  return result;
}

}  // namespace detail
}  // namespace ella
