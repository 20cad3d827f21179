// A check's findings, for people and for Graphviz.
#pragma once

#include <string>

#include "ella/harness/check/check.hpp"

namespace ella::detail {

Names shown(const RuleModel& model, const GlobalState& state);
std::string dot_string(const std::string& text);

std::string describe_check(const Algorithm& algorithm, const CheckOptions& options, const CheckReport& report);
/// The graph once for each step, with the nodes that changed filled.
std::string counterexample_dot(const RuleModel& model, const SmallInstance& instance, const Counterexample& failure);

}  // namespace ella::detail
