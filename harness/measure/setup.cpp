#include "ella/harness/measure/setup.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/families/family.hpp"

namespace ella::detail {

std::string ids_key(const Setup& setup) {
  if (setup.ids == Ids::natural) return "";
  return fmt::format("{} {}", setup.seed,
                     setup.ids == Ids::random              ? "random"
                     : setup.problem().prefers_high_degree ? "high"
                                                           : "low");
}

ServicesSpec ServicesSpec::generated(const Parameters& parameters, std::uint64_t default_seed) {
  ServicesSpec spec;
  spec.seed = default_seed;
  for (const auto& [typed, text] : parameters) {
    const std::size_t key = choose("setting of services", typed, {"count", "density", "seed"});
    if (key == 0) spec.count = parse_count("count", text);
    if (key == 1) spec.density = parse_real(trim(text)).value_or(-1);
    if (key == 2) spec.seed = parse_count("seed", text);
  }
  if (spec.count == 0 || spec.count > Services::max_count)
    throw InputError(fmt::format("generated services need a 'count' from 1 to {}", Services::max_count));
  if (spec.density < 0 || spec.density > 1) throw InputError("the density of services must be a number from 0 to 1");
  spec.name = fmt::format("count={},density={},seed={}", spec.count, spec.density, spec.seed);
  return spec;
}

ServicesSpec ServicesSpec::parse(const std::string& text, std::uint64_t default_seed, const std::string& folder) {
  const std::filesystem::path path = std::filesystem::path(folder) / text;
  if (keyword(text) == "none") return {};
  if (std::error_code ignored; text == "-" || std::filesystem::exists(path, ignored))
    return {text, text == "-" ? text : path.string()};
  if (text.find('=') != std::string::npos) return generated(parse_parameters(text), default_seed);
  throw InputError("there is no services file " + quote(path.string()));
}

Services ServicesSpec::load(const Labels& labels) const {
  if (count > 0) return generate_services(labels.size(), count, density, seed);
  if (path.empty()) return {};
  ByteSource source(path);
  return read_services(source, labels);
}

void require_start_for_placement(const Setup& setup) {
  const StartSpec::Kind kind = setup.start.kind;
  if (setup.method.is_on_ranks() && (kind == StartSpec::Kind::repair || kind == StartSpec::Kind::churn))
    throw InputError("the start " + setup.start.name + " needs one process; across ranks, take corrupt:K");
}

Shape shape_of(const Setup& setup) {
  Shape shape = Shape::native();
  shape.wide = shape.wide || setup.is_wide;
  return shape;
}

}  // namespace ella::detail
