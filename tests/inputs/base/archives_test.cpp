#include "ella/inputs/base/text/archive.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

class Archives : public InFolder {
 protected:
  void SetUp() override {
    if (!has_archive_support()) GTEST_SKIP() << "built without libarchive";
    std::filesystem::create_directories(path("set"));
    file("set/README.txt", "A path of three nodes\n");
  }

  // Of the folder `set`. `how` is CMake's way to name the format.
  std::string pack(const std::string& name, const Names& how) const {
    Names words = {cmake_program(), "-E", "chdir", path(""), cmake_program(), "-E", "tar", how[0], name};
    words.insert(words.end(), how.begin() + 1, how.end());
    words.emplace_back("set");
    EXPECT_EQ(run_process(words, "").status, 0);
    return path(name);
  }
};

TEST_F(Archives, TheOneGraphIsPickedInEveryKind) {
  file("set/path.csv", "from,to\n1,2\n2,3\n");
  for (const Names& how : {Names{"cf"}, {"czf"}, {"cjf"}, {"cJf"}, {"cf", "--zstd"}, {"cf", "--format=zip"}}) {
    const std::string archive = pack("download", how);
    const auto is_the_path = testing::AllOf(HasSubstr("nodes: 3\nedges: 2\n"), HasSubstr("member: set/path.csv"));
    EXPECT_THAT(ella({"info", archive}).output, is_the_path) << join(how);
    EXPECT_THAT(ella({"info", "-"}, content_of(archive)).output, is_the_path) << join(how);
    const ProcessResult cut =
        ella({"info", file("cut", content_of(archive).substr(0, how == Names{"cf"} ? 700 : 120))});
    EXPECT_EQ(cut.status, 2) << join(how);
    EXPECT_THAT(cut.errors, HasSubstr("truncated")) << join(how);
  }
}

TEST_F(Archives, ADamagedGzipIsFoundWhereverItLies) {
  const auto damaged = [](std::string bytes) { return bytes[bytes.size() - 6] ^= 1, bytes; };  // In the CRC.
  ASSERT_EQ(ella({"generate", "gnm:nodes=50000,edges=100000", "-o", path("set/g.txt.gz")}).status, 0);
  EXPECT_THAT(ella({"info", file("outer.tgz", damaged(content_of(pack("whole.tgz", {"czf"}))))}).errors,
              HasSubstr("the gzip stream is damaged"));
  const std::string whole = content_of(path("set/g.txt.gz"));
  for (const Names& how : {Names{"cf"}, {"cf", "--format=zip"}}) {
    file("set/g.txt.gz", whole + whole + std::string(9, '\0'));
    EXPECT_THAT(ella({"info", pack("joined", how)}).errors, HasSubstr("merged 100000 duplicate"));
    file("set/g.txt.gz", damaged(whole));
    EXPECT_THAT(ella({"info", pack("inner", how)}).errors, HasSubstr("the gzip stream is damaged"));
  }
  EXPECT_THAT(ella({"follow", "empty", "--algorithm=mis", "--batch=1M", "--changes", "-"}, damaged(whole)).errors,
              HasSubstr("the gzip stream is damaged"));
}

// CMake would pack a hard link as a copy.
TEST_F(Archives, ALinkHasTheContentOfItsTarget) {
  file("set/notes.txt", "8 9\n");
  std::filesystem::create_hard_link(file("set/LICENSE", "1 2\n2 3\n"), path("set/g.edges"));
  std::filesystem::create_symlink("g.edges", path("set/latest.edges"));
  std::filesystem::create_symlink("../../gone", path("set/lost.txt"));
  ASSERT_EQ(run_process({"tar", "-C", path(""), "--sort=name", "-cf", path("g.tar"), "set"}, "").status, 0);
  EXPECT_THAT(ella({"info", path("g.tar")}).output, HasSubstr("nodes: 3\n"));
  EXPECT_THAT(ella({"info", path("g.tar"), "--member", "latest.edges"}).output, HasSubstr("nodes: 3\n"));
  EXPECT_THAT(ella({"info", path("g.tar"), "--member", "lost.txt"}).errors,
              HasSubstr("is a link to a file that is not in it"));
  EXPECT_THAT(ella({"follow", "empty", "--algorithm=mis", "--changes", path("g.tar")}).errors,
              HasSubstr("3 nodes and 2 edges"));
}

TEST_F(Archives, ZstdMayBeginWithAFrameToSkip) {
  file("set/path.csv", "from,to\n1,2\n2,3\n");
  const std::string frame("\x50\x2A\x4D\x18\4\0\0\0size", 12);
  EXPECT_THAT(ella({"info", file("p.zst", frame + content_of(pack("g.zst", {"cf", "--zstd"})))}).output,
              HasSubstr("nodes: 3\n"));
}

TEST_F(Archives, SeveralCandidatesAreListed) {
  file("set/a.gr", "p td 2 1\n1 2\n");
  file("set/b.gr", "p td 5 1\n1 9\n");
  const std::string archive = pack("two.zip", {"cf", "--format=zip"});
  EXPECT_THAT(ella({"info", archive}).errors,
              testing::AllOf(HasSubstr("--member"), HasSubstr("set/a.gr"), HasSubstr("set/b.gr")));
  EXPECT_THAT(ella({"info", archive, "--member", "a.gr"}).output, HasSubstr("nodes: 2\n"));
  EXPECT_THAT(ella({"info", archive, "--member", "b.gr"}).errors, HasSubstr("two.zip/set/b.gr:2: node id 9"));
}

TEST_F(Archives, LdbcsNodesComeFromTheFileBeside) {
  file("set/g.e", "1 2\n");
  file("set/g.v", "1\n2\n7\n");
  EXPECT_THAT(ella({"info", path("set/g.e")}).output, HasSubstr("nodes: 3\n"));
  EXPECT_THAT(ella({"info", pack("g.tar.zst", {"cf", "--zstd"})}).output, HasSubstr("nodes: 3\n"));
}

TEST_F(Archives, OneThatExpandsPastTheMemoryLimitIsRefused) {
  file("set/blank.txt", std::string(30'000'000, '\n'));  // NOLINT(bugprone-string-constructor)
  for (const Names& how : {Names{"czf"}, {"cf", "--zstd"}, {"cf", "--format=zip"}}) {
    const ProcessResult result =
        run_process({"env", "ELLA_MEMORY_MB=20", ella_binary(), "info", pack("large", how)}, "");
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.errors, HasSubstr("unpacked, its content needs about")) << join(how);
  }
}

}  // namespace
}  // namespace ella::detail
