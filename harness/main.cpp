#include "ella/harness/commands/command_line.hpp"

int main(int argc, char** argv) { return ella::run_command_line(argc, argv); }
