// The files of ../shared/files and more-files, through the command. Their manifests say what each must give.
#include <regex>

#include "ella/inputs/base/text/archive.hpp"
#include "ella/inputs/base/text/table_reader.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

class HardFiles : public InFolder {
 protected:
  static std::string shared(const std::string& name) { return source_folder() + "/../shared/files/" + name; }

  static std::vector<Names> manifest_rows(const std::string& path) {
    ByteSource source(path);
    LineReader lines(source);
    std::vector<Names> rows;
    for (std::string_view line; lines.next(line);)
      split_fields(replace_all(std::string(line), "\"", ""), '\t', rows.emplace_back());
    rows.erase(rows.begin());
    return rows;
  }

  // With the first flag that a refusal advises.
  static ProcessResult follow_advice(Names words, const std::string& refusal) {
    std::smatch advice;
    if (!std::regex_search(refusal, advice, std::regex("pass (--[a-z-]+)( ([a-z-]+|[0-9],[0-9]))?"))) return {};
    words.push_back(advice[1]);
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
      result = follow_advice({"info", shared(name)}, result.errors);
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
  int files = 0;
  for (const Names& cells : manifest_rows(shared("MANIFEST.tsv"))) {
    const std::string& name = cells[0];
    const std::string& must = cells[1];
    if (must == "companion") continue;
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

TEST_F(HardFiles, AndStreamsGiveWhatTheSecondManifestSays) {
  const std::string folder = source_folder() + "/../shared/more-files/";
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << "no folder " << folder;
  const std::vector<Names> rows = manifest_rows(folder + "MANIFEST.tsv");
  for (const Names& cells : rows) {
    const bool is_stream = cells[1] == "follow";
    Names words = is_stream ? Names{"follow", "empty", "--algorithm", "mis", "--changes", folder + cells[0]}
                            : Names{"info", folder + cells[0]};
    Names flags;
    split_fields(cells[2], ' ', flags);
    words.insert(words.end(), flags.begin(), flags.end());
    ProcessResult result = ella(words);
    if (!has_graphml_support() && ends_with(cells[0], ".graphml")) continue;
    if (cells[3] == "either" && result.status == 2) result = follow_advice(words, result.errors);
    const std::string counts = is_stream ? cells[4] + " nodes and " + cells[5] + " edges: ok"
                                         : "nodes: " + cells[4] + "\nedges: " + cells[5] + "\n";
    EXPECT_EQ(result.status, 0) << cells[0];
    EXPECT_THAT(is_stream ? result.errors : result.output, HasSubstr(counts)) << cells[0] << ": " << result.errors;
  }
  EXPECT_GT(rows.size(), 30U);
}

}  // namespace
}  // namespace ella::detail
