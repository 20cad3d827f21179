// ella bisect, on small repositories whose "binary" is a script that sets every time.
#include <csignal>

#include "tests/harness/gate/timed_binary.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

class Bisect : public InFolder {
 protected:
  void SetUp() override {
    if (run_process({"git", "--version"}, "").status != 0) GTEST_SKIP() << "no git";
    std::filesystem::create_directory(path("repo"));
    git({"init", "--quiet", "--initial-branch=main"});
    commit("start", "1");
  }

  std::string git(Names words) const {
    words.insert(words.begin(), {"git", "-C", path("repo"), "-c", "user.name=test", "-c",
                                 "user.email=test@example.invalid", "-c", "commit.gpgsign=false"});
    const ProcessResult result = run_process(words, "");
    EXPECT_EQ(result.status, 0) << result.errors;
    return result.output;
  }

  // Each is tagged with its name. Without a time, the script stays as it is.
  void commit(const std::string& name, const std::string& colouring_seconds = "", const std::string& first = "") const {
    if (!colouring_seconds.empty()) file("repo/script", timed_script(colouring_seconds, first));
    file("repo/" + name + ".txt", "");
    git({"add", "--all"});
    git({"commit", "--quiet", "--message", name});
    git({"tag", name});
  }

  ProcessResult bisect(const std::string& good, const std::string& bad) const {
    const std::string suite = file(
        "s.yaml", "threads: 1\ngraphs: ['path:nodes=20']\nruns: [{algorithm: [mis, colouring], schedule: lockstep}]\n");
    // The variable is as a git hook would find it.
    return ella_with({"GIT_DIR=" + path("repo/.git"), "GIT_WORK_TREE=" + path("repo")},
                     {"bisect", good, bad, suite, "--budget", "500", "--repository", path("repo"), "--binary", "built",
                      "--build", "! grep -s '^# broken' script && install script built"});
  }
};

TEST_F(Bisect, LeavesNoScratchFolderWhenItIsKilled) {
  commit("next");
  std::filesystem::create_directory(path("tmp"));
  const ProcessResult result = ella_with(
      {"TMPDIR=" + path("tmp")},
      {"bisect", "start", "next", "paper", "--repository", path("repo"), "--build", "kill $PPID; exec sleep 500"});
  EXPECT_EQ(result.status, 128 + SIGTERM) << result.errors;
  EXPECT_TRUE(std::filesystem::is_empty(path("tmp")));
}

TEST_F(Bisect, NamesTheCulpritSkipsWhatFailsAndLeavesTheCheckoutAlone) {
  commit("harmless", "1.02");
  commit("culprit", "1.25");
  commit("crashes", "1.25", "[ $1 = backend ] || exit 2");
  commit("broken", "1.25", "# broken");
  commit("mended", "1.25");
  commit("later");
  commit("last");
  file("repo/script", "work in progress");
  const auto state = [&] {
    return git({"status", "--branch", "--short"}) + git({"reflog"}) + git({"worktree", "list"});
  };
  const std::string before = state();
  const ProcessResult result = bisect("start", "HEAD");
  EXPECT_EQ(result.status, 0) << result.errors;
  EXPECT_THAT(result.output, testing::MatchesRegex(
                                 "Culprit: [0-9a-f]{10} .* culprit\n  colouring/[^\n]*: 1.23 times as long[^\n]*\n"));
  EXPECT_THAT(result.errors, testing::AllOf(HasSubstr("does not build or start:\n  # broken"), HasSubstr("skipped: ")));
  EXPECT_EQ(state(), before);
  EXPECT_EQ(content_of(path("repo/script")), "work in progress");
}

TEST_F(Bisect, GivesARangeIfTheCulpritMayBeOneThatDoesNotBuild) {
  commit("broken", "2", "# broken");
  commit("mended", "2");
  const ProcessResult result = bisect("start", "mended");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.output, testing::ContainsRegex("one of these.*broken\n.*mended\n"));
  EXPECT_THAT(bisect("start", "broken").errors, HasSubstr("GOOD and BAD must both build"));
}

TEST_F(Bisect, BlamesNoOneForSmallChangesThatAddUp) {
  commit("a", "1.06");
  commit("b", "1.12");
  const ProcessResult result = bisect("start", "b");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.output, testing::StartsWith("No one commit explains"));
  EXPECT_THAT(bisect("start", "a").output, testing::StartsWith("No case was shown to be over 10% slower"));
}

TEST_F(Bisect, FollowsAMergeIntoItsBranch) {
  git({"checkout", "--quiet", "-b", "side"});
  commit("culprit", "2");
  commit("tip");
  git({"checkout", "--quiet", "main"});
  commit("meanwhile");
  git({"merge", "--quiet", "--no-ff", "--message", "merge", "side"});
  EXPECT_THAT(bisect("meanwhile", "main").output, testing::MatchesRegex("Culprit: [^\n]* culprit\n  [^\n]*\n"));
}

TEST_F(Bisect, RefusesCommitsThatAreUnknownOrOutOfOrder) {
  commit("next");
  EXPECT_THAT(bisect("start", "nowhere").errors, HasSubstr("there is no commit 'nowhere'"));
  const ProcessResult reversed = bisect("next", "start");
  EXPECT_EQ(reversed.status, 2);
  EXPECT_THAT(reversed.errors, HasSubstr("GOOD must be an ancestor of BAD"));
}

}  // namespace
}  // namespace ella::detail
