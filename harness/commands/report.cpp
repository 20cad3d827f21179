// ella report.
#include "ella/results/report/report.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "ella/harness/commands/commands.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/output_file.hpp"

namespace ella::detail {

int report_command(const ReportArguments& arguments) {
  const auto parse_figure_format = [](const std::string& name) {
    return static_cast<FigureFormat>(choose("figure format", name, {"svg", "pdf"}));
  };
  const FigureFormat format = parse_figure_format(arguments.figure_format);
  const std::filesystem::path output = arguments.output;
  const std::string extension = lower(output.extension().string());
  if (extension == ".csv")
    throw InputError(arguments.output, "a report is .html, .svg or .pdf, and would replace these results");
  const Rows rows = on_host(read_result_files(arguments.files), arguments.host);

  Names figures;
  if (extension == ".svg" || extension == ".pdf") {
    figures = write_figures(rows, (output.parent_path() / output.stem()).string() + "-",
                            parse_figure_format(extension.substr(1)), arguments.reference);
  } else if (!output.empty() || (arguments.figures.empty() && !arguments.answer)) {
    std::string warning;
    write_file(output.empty() ? "-" : arguments.output, report_html(rows, warning, arguments.reference));
    if (!warning.empty()) fmt::print(stderr, "{}\n", warning);
    if (!output.empty()) fmt::print(stderr, "wrote {}\n", arguments.output);
  }
  if (!arguments.figures.empty()) {
    std::filesystem::create_directories(arguments.figures);
    const Names more = write_figures(rows, arguments.figures + "/", format, arguments.reference);
    figures.insert(figures.end(), more.begin(), more.end());
  }
  for (const std::string& path : figures) fmt::print(stderr, "wrote {}\n", path);
  if (arguments.answer) fmt::print("{}", answer_text(rows, arguments.reference));
  return exit_ok;
}

}  // namespace ella::detail
