// The files of ../shared/files, through the command. Their manifest says what each must give.
#include <regex>

#include "ella/inputs/base/text/archive.hpp"
#include "ella/inputs/base/text/table_reader.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

class HardFiles : public InFolder {
 protected:
  static std::string shared(const std::string& name) { return source_folder() + "/../shared/files/" + name; }

  // With the first flag that a refusal advises.
  static ProcessResult follow_advice(const std::string& name, const std::string& refusal) {
    std::smatch advice;
    if (!std::regex_search(refusal, advice, std::regex("pass (--[a-z-]+)( ([a-z-]+|[0-9],[0-9]))?"))) return {};
    Names words = {"info", shared(name), advice[1]};
    if (advice[2].matched) words.push_back(advice[3]);
    return ella(words);
  }

  void check_graph(const std::string& name, const std::string& must, const std::string& counts) const {
    ProcessResult result = ella({"info", shared(name)});
    if (result.errors.find("was built without") != std::string::npos) {
      EXPECT_FALSE(has_archive_support() && has_graphml_support()) << name;
      return;
    }
    if (must == "either" && result.status == 2) {
      // These need a conversion, which takes another tool.
      if (result.errors.find("nx.write_") != std::string::npos) return;
      result = follow_advice(name, result.errors);
    }
    EXPECT_THAT(result.output, HasSubstr(counts)) << name << ": " << result.errors;
    for (const char* copy : {"copy.txt", "copy.csv"}) {
      if (must != "read") continue;
      ella({"generate", shared(name), "-o", path(copy)});
      EXPECT_THAT(ella({"info", path(copy)}).output, HasSubstr(counts)) << name << " through " << copy;
    }
  }
};

TEST_F(HardFiles, GiveWhatTheirManifestSays) {
  if (!std::filesystem::exists(shared(""))) GTEST_SKIP() << "no folder " << shared("");
  ByteSource source(shared("MANIFEST.tsv"));
  LineReader lines(source);
  int files = 0;
  for (std::string_view line; lines.next(line);) {
    Names cells;
    split_fields(replace_all(std::string(line), "\"", ""), '\t', cells);
    const std::string& name = cells[0];
    const std::string& must = cells[1];
    if (name == "file" || must == "companion") continue;
    ++files;
    if (must == "refuse") {
      EXPECT_EQ(ella({"info", shared(name)}).status, 2) << name;
    } else if (starts_with(must, "verify ")) {
      EXPECT_EQ(ella({"verify", shared("graph.gr"), shared(name), "--problem", must.substr(7)}).status, 0) << name;
    } else if (must == "services") {
      const auto solve = [&](const std::string& services) {
        return ella({"solve", shared("graph.gr"), "--algorithm", "sdmds", "--schedule", "lockstep", "--services",
                     services})
            .output;
      };
      const std::string spaced = std::regex_replace(content_of(shared(name)), std::regex(", "), " ");
      EXPECT_THAT(solve(shared(name)), testing::AllOf(HasSubstr("node,value"), solve(file("spaced.csv", spaced))));
    } else if (must == "limit") {
      const ProcessResult result = run_process({"env", "ELLA_MEMORY_MB=100", ella_binary(), "info", shared(name)}, "");
      EXPECT_THAT(result.output + result.errors,
                  testing::AnyOf(HasSubstr("nodes: " + cells[2] + "\n"), HasSubstr("of memory")));
    } else {
      check_graph(name, must, "nodes: " + cells[2] + "\nedges: " + cells[3] + "\nmax_degree: " + cells[4] + "\n");
    }
  }
  EXPECT_GT(files, 50);
}

}  // namespace
}  // namespace ella::detail
