#include "ella/inputs/formats/changes/change_feed.hpp"

#include <fmt/format.h>

#include "ella/inputs/base/memory.hpp"
#include "ella/inputs/formats/named_graph.hpp"

namespace ella::detail {
namespace {

bool has_side(const std::string& label) {
  return starts_with(label, label_on_side("", 0)) || starts_with(label, label_on_side("", 1));
}

}  // namespace

ChangeFeed::ChangeFeed(std::string path, FeedOptions options)
    : path_(std::move(path)), options_(std::move(options)), rows_(path_, options_.reading, options_.should_stop) {}

bool ChangeFeed::next(Labels& labels, EdgeChanges& batch) {
  pending_.clear();
  for (ChangeRow change; pending_.size() < options_.batch && (has_begun_ ? next_row(change) : begin(labels, change));) {
    pending_.push_back(std::move(change));
    if (pending_.size() % 65536 == 0)
      require_memory("a batch of this size", 3.0 * sizeof(ChangeRow) * static_cast<double>(pending_.size()));
  }
  batch.clear();
  for (const ChangeRow& row : pending_) {
    const Node from = node_for(row.from, 0, labels);
    const EdgeChange change{from, node_for(row.to, 1, labels), row.is_insertion};
    if (window_) window_->advance(change, row.time, batch);
    batch.push_back(change);
  }
  return !pending_.empty();
}

bool ChangeFeed::begin(const Labels& labels, ChangeRow& first) {
  has_begun_ = true;
  if (!rows_.next(first)) return false;
  const ChangeLayout& layout = rows_.layout();
  choose_sides(labels, first);
  latest_ = first.time;
  if (layout.times && layout.times->window()) window_.emplace(*layout.times->window());
  const bool must_sort = layout.times && !rows_.is_pipe() && !is_file_in_order();
  options_.tell(fmt::format(
      "{}: {}{}{}{}; the first row {} {} -- {}", rows_.lines().name(), layout.describe(),
      must_sort ? "; the rows were sorted by them" : "", layout.times ? layout.times->describe_unit() : "",
      sides_ == Sides::merged ? "" : "; the ends are of two kinds", first.is_insertion ? "inserts" : "erases",
      quote(label_with_side(first.from, 0)), quote(label_with_side(first.to, 1))));
  if (!must_sort) return true;
  sort_the_rest(first);
  return next_row(first);
}

// The labels must be those that the graph's reader gives, or has given.
void ChangeFeed::choose_sides(const Labels& labels, const ChangeRow& first) {
  const Declarations& declared = rows_.layout().table.declared;
  const bool graph_has_sides = labels.size() > 0 && has_side(labels[0]);
  const bool may_prefix = labels.size() == 0 || graph_has_sides;
  if (declared.is_bipartite) {
    sides_ = declared.left > 0 && !graph_has_sides ? Sides::numbered_in_turn : Sides::prefixed;
    if (sides_ == Sides::prefixed && !may_prefix)
      fail("a bipartite KONECT file needs its line of sizes, '% EDGES LEFT RIGHT', to be numbered as the graph is");
  } else if (options_.reading.table.is_two_mode && (may_prefix || !options_.has_two_mode_graph) &&
             !has_side(first.from) && !has_side(first.to)) {
    sides_ = Sides::prefixed;
  }
}

std::string ChangeFeed::label_with_side(const std::string& label, int side) const {
  if (sides_ != Sides::numbered_in_turn) return sides_ == Sides::merged ? label : label_on_side(label, side);
  const std::uint64_t left = rows_.layout().table.declared.left;
  const std::uint64_t number = parse_unsigned(label).value_or(0);
  if (number == 0 || number > (side == 0 ? left : max_nodes))
    fail(fmt::format("this bipartite KONECT file numbers each side from 1, the first up to {}, but has the node {}",
                     left, quote(label)));
  return std::to_string(side == 0 ? number : left + number);
}

Node ChangeFeed::node_for(const std::string& label, int side, Labels& labels) const {
  const bool had_numbers = labels.size() > 0 && !labels.is_text();
  const std::optional<std::string> sided =
      sides_ == Sides::merged ? std::nullopt : std::optional(label_with_side(label, side));
  Node node = 0;
  try {
    node = labels.find_or_add(sided ? *sided : label);
  } catch (const InputError& error) {
    fail(error.what());
  }
  if (had_numbers && labels.is_text())
    options_.tell(
        fmt::format("{}: the new node {} is text, where all labels were numbers", rows_.lines().name(), quote(label)));
  return node;
}

bool ChangeFeed::next_row(ChangeRow& change) {
  if (sorted_) {
    if (options_.should_stop()) return false;
    if (sorted_->next(change)) return true;
    if (fault_) std::rethrow_exception(fault_);
    return false;
  }
  if (!rows_.next(change)) return false;
  if (change.time < std::exchange(latest_, change.time)) {
    fail(fmt::format(
        "the time in column {} goes back{}. Sort the rows by it, or give them in a file, which ella can sort; to take "
        "them as they come, pass --time-column none",
        rows_.layout().times->columns()[0] + 1, rows_.advice_on_order()));
  }
  return true;
}

// Only the rows before a malformed one count.
bool ChangeFeed::is_file_in_order() const {
  ChangeRows again(path_, options_.reading, options_.should_stop);
  try {
    std::optional<Moment> before;
    for (ChangeRow change; again.next(change); before = change.time) {
      if (change.time < before) return false;
    }
  } catch (const InputError&) {
    return true;  // The second reading reports it, when it gets there.
  }
  return true;
}

void ChangeFeed::sort_the_rest(const ChangeRow& first) {
  sorted_.emplace();
  for (ChangeRow change = first;;) {
    sorted_->add(change);
    try {
      if (!rows_.next(change)) return;
    } catch (const InputError&) {
      return void(fault_ = std::current_exception());
    }
  }
}

}  // namespace ella::detail
