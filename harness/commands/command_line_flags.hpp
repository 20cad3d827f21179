// Each command's flags, with their help, bound to the command's arguments.
#pragma once

#include <CLI/CLI.hpp>
#include <string>

#include "ella/harness/commands/commands.hpp"

namespace ella::detail {

void declare_run_flags(CLI::App& command, RunArguments& arguments);
void declare_solve_flags(CLI::App& command, SolveArguments& arguments);
void declare_follow_flags(CLI::App& command, FollowArguments& arguments);
void declare_verify_flags(CLI::App& command, VerifyArguments& arguments, const Registry& registry);
void declare_info_flags(CLI::App& command, GraphArguments& arguments);
void declare_generate_flags(CLI::App& command, GenerateArguments& arguments);
void declare_compare_flags(CLI::App& command, CompareArguments& arguments);
void declare_history_flags(CLI::App& command, HistoryArguments& arguments);
void declare_bisect_flags(CLI::App& command, BisectArguments& arguments);
void declare_report_flags(CLI::App& command, ReportArguments& arguments);
void declare_check_flags(CLI::App& command, CheckArguments& arguments);
void declare_turns_flags(CLI::App& command, std::string& suite);

}  // namespace ella::detail
