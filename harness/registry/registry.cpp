#include "ella/harness/registry/registry.hpp"

#include <algorithm>

#include "ella/algorithms/colouring/catalogue.hpp"
#include "ella/algorithms/mis/catalogue.hpp"
#include "ella/algorithms/sdmds/catalogue.hpp"
#include "ella/algorithms/two_ds/catalogue.hpp"
#include "ella/baselines/catalogue.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella {
namespace {

void require_usable_parameters(const std::string& owner, const detail::ParameterList& parameters) {
  if (parameters.size() > max_parameters)
    throw InputError(owner + " has more than " + std::to_string(max_parameters) + " parameters");
  for (const Parameter& parameter : parameters) {
    if (parameter.name.empty() || parameter.name.find_first_of("=, ") != std::string::npos)
      throw InputError(owner + " has a parameter " + detail::quote(parameter.name) + ", which is no single word");
    if (detail::find_parameter(parameters, parameter.name) != &parameter)
      throw InputError(owner + " has two parameters called " + detail::quote(parameter.name));
  }
}

}  // namespace

Registry::Registry() {
  using namespace detail;
  // A name in this list enrols a folder's algorithms and problems in the command line, the suites and the tests.
  for (const auto list :
       {mis_algorithms, sdmds_algorithms, colouring_algorithms, two_ds_algorithms, baseline_algorithms}) {
    for (Algorithm& algorithm : list()) add(std::move(algorithm));
  }
  const auto place = [&](const Algorithm& each) { return std::find(makers_.begin(), makers_.end(), each.defined_by); };
  std::stable_sort(algorithms_.begin(), algorithms_.end(),
                   [&](const Algorithm& a, const Algorithm& b) { return place(a) < place(b); });
}

void Registry::add(detail::Algorithm algorithm) {
  algorithm.name = detail::keyword(algorithm.name);
  if (algorithm.name.empty() || algorithm.schedules.empty())
    throw InputError("an algorithm needs a name and at least one schedule");
  require_usable_parameters(algorithm.name, algorithm.all_parameters());
  add_problem(algorithm.defined_by);
  const auto namesake = std::find_if(algorithms_.begin(), algorithms_.end(),
                                     [&](const detail::Algorithm& other) { return other.name == algorithm.name; });
  if (namesake != algorithms_.end() && !namesake->yields_its_name)
    throw InputError("an algorithm called " + detail::quote(algorithm.name) + " is registered already");
  share_reference(namesake == algorithms_.end() ? algorithms_.emplace_back(std::move(algorithm))
                                                : (*namesake = std::move(algorithm)));
}

// A problem's reference is the first sequential algorithm that it gets.
void Registry::share_reference(detail::Algorithm& added) {
  const detail::KernelEntry* own = added.kernels.find(detail::Mode::process, Schedule::sequential, Kernel::tuned);
  detail::SolverFactory reference = own != nullptr ? std::get<detail::SolverFactory>(own->engine.make) : nullptr;
  for (const detail::Algorithm& each : algorithms_) {
    if (each.defined_by == added.defined_by && each.reference) reference = each.reference;
  }
  for (detail::Algorithm& each : algorithms_) {
    if (each.defined_by == added.defined_by && !each.reference) each.reference = reference;
  }
}

void Registry::add_problem(ProblemMaker make) {
  if (std::find(makers_.begin(), makers_.end(), make) != makers_.end()) return;
  const ProblemDefinition problem = detail::define(make);
  for (const ProblemDefinition& other : problems_) {
    if (other.name == problem.name || other.plain_name == problem.name)
      throw InputError("a problem called " + detail::quote(problem.name) + " is registered already");
  }
  require_usable_parameters(problem.name, problem.parameters);
  makers_.push_back(make);
  problems_.push_back(problem);
  if (problem.reference) add(detail::reference_algorithm(make));
}

const ProblemDefinition& Registry::find_problem(const std::string& name) const {
  detail::Names names;
  for (const ProblemDefinition& problem : problems_) {
    if (problem.name == detail::keyword(name)) return problem;
    names.push_back(problem.name);
    if (problem.plain_name.empty()) continue;
    if (problem.plain_name == detail::keyword(name)) return problem;
    names.push_back(problem.plain_name);
  }
  throw InputError(detail::unknown_name("problem", name, names));
}

const detail::Algorithm& Registry::find(const std::string& name) const {
  detail::Names names;
  for (const detail::Algorithm& algorithm : algorithms_) names.push_back(algorithm.name);
  const std::string word = detail::keyword(name);
  if (detail::starts_with(word, "kokkos-kernels") && detail::kokkos_kernels_algorithms().empty()) {
    throw InputError(word + " needs Kokkos Kernels, which this ella was built without");
  }
  return algorithms_[detail::choose("algorithm", name, names)];
}

}  // namespace ella
