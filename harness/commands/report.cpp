// ella report.
#include "ella/results/report/report.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "ella/harness/commands/commands.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/output_file.hpp"
#include "ella/results/ctest_measurements.hpp"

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
  const ResultLog log = ResultLog::read(arguments.files, {arguments.filter, arguments.host});
  const bool has_output =
      !output.empty() || (arguments.figures.empty() && !arguments.answer && !arguments.ctest_measurements);
  const std::vector<Section> sections = has_output || !arguments.figures.empty()
                                            ? report_sections(log, {arguments.reference, arguments.all_figures})
                                            : std::vector<Section>();

  Names figures;
  if (extension == ".svg" || extension == ".pdf") {
    figures = write_figures(sections, (output.parent_path() / output.stem()).string() + "-",
                            parse_figure_format(extension.substr(1)));
  } else if (has_output) {
    std::string warning;
    write_file(output.empty() ? "-" : arguments.output, report_html(sections, warning));
    if (!warning.empty()) fmt::print(stderr, "{}\n", warning);
    if (!output.empty()) fmt::print(stderr, "wrote {}\n", arguments.output);
  }
  if (!arguments.figures.empty()) {
    std::filesystem::create_directories(arguments.figures);
    const Names more = write_figures(sections, arguments.figures + "/", format);
    figures.insert(figures.end(), more.begin(), more.end());
  }
  for (const std::string& path : figures) fmt::print(stderr, "wrote {}\n", path);
  if (arguments.answer) fmt::print("{}", answer_text(log, arguments.reference));
  if (arguments.ctest_measurements) fmt::print("{}", ctest_measurements(log.newest_rows()));
  return exit_ok;
}

}  // namespace ella::detail
