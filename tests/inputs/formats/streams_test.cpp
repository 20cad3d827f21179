// Streams of changes in the forms that people have them.
#include <fmt/format.h>

#include <map>

#include "ella/inputs/base/random.hpp"
#include "ella/inputs/formats/changes/change_feed.hpp"
#include "tests/inputs/graph_text.hpp"

namespace ella::detail {
namespace {

class Streams : public InFolder {
 protected:
  /// The changes as `+1-2 -1-2`, and then any error.
  std::string changes_in(const std::string& text, ChangeOptions options = {}, const std::string& name = "s") const {
    ChangeFeed feed(file(name, text), {std::move(options)});
    Labels labels;
    Names words;
    const std::string error = error_of([&] {
      for (EdgeChanges batch; feed.next(labels, batch);) {
        for (const auto& [from, to, is_insertion] : batch)
          words.push_back((is_insertion ? "+" : "-") + labels[from] + "-" + labels[to]);
      }
    });
    if (error != "no error") words.push_back(replace_all(error, path(""), ""));
    return join(words, " ");
  }

  static ChangeOptions with_window(const char* length) { return {{}, "", "", parse_duration("", length)}; }

  /// One line at a time, each after the answer to the one before. Returns standard error.
  static std::string trickle(const Names& lines, Names more = {}) {
    more.insert(more.begin(), {ella_binary(), "follow", "empty", "--algorithm", "mis", "--changes", "-"});
    Dialogue child(more);
    child.hear(120);
    for (const std::string& line : lines) {
      child.say(line);
      if (line != lines.back() && line.find_first_of("0123456789") != std::string::npos && !child.hear(120)) break;
    }
    while (child.hear(120)) {
    }
    return child.errors();
  }
};

TEST_F(Streams, OperationsComeInEverySpellingAndPlace) {
  for (const char* text : {"9 3\n1 1 2\n1 2 3\n0 1 2\n",
                           "5 a 1 2\n6 a 2 3\n7 d 1 2\n",
                           "# 9 3\n1 1 2\n1 2 3\n0 1 2\n",
                           "1 1 2\n1 2 3\n0 1 2\n",
                           "a 1 2\na 2 3\nd 1 2\n",
                           "A,1,2,0.5\nA,2,3,7\nD,1,2\n",
                           "+1 1 2\n+1 2 3\n-1 1 2\n",
                           "ADD_EDGE 1 2\nADD_EDGE 2 3\nREMOVE_EDGE 1 2\n",
                           "1 2 + 5\n2 3 + 6\n1 2 - 7\n",
                           "% sym dynamic\n1 2 1 5\n2 3 1 6\n1 2 -1 7\n",
                           "% asym unweighted\n1 2 +1 5\n2 3 +1 6\n1 2 -1 7\n",
                           "5 + 1 2\n6 + 2 3\n7 - 1 2\n",
                           "1600000005 1 2 add\n1600000006 2 3 add\n1600000007 1 2 del\n",
                           "1600000005 1 1 2\n1600000006 1 2 3\n1600000007 0 1 2\n",
                           "+ 1 2 0.5\n+ 2 3 4\n- 1 2\n",
                           "Changes of the week\nop;who;whom\n1;1;2\n1;2;3\n0;1;2\n",
                           ",u,v,change\n0,1,2,up\n1,2,3,up\n2,1,2,down\n",
                           "# u v action\n1 2 i\n2 3 i\n1 2 r\n",
                           "op,u,v\n+,1,2\n+,2,3\nop,u,v\n-,1,2\n",
                           "event,from,to,time,note\nremove,1,2,7,\"two\nlines\"\nadd,2,3,6,\nadd,1,2,5,x\n"})
    EXPECT_EQ(changes_in(text), "+1-2 +2-3 -1-2") << text;
  EXPECT_EQ(changes_in("0 5 6\n", {}, "g.seq"), "-5-6");
  EXPECT_EQ(changes_in("Our changes\n+ u v\n+ i j\n- u v\n"), "+u-v +i-j -u-v");
}

TEST_F(Streams, WhatOnlyLooksLikeOperationsIsAnInsertion) {
  for (const auto& [text, expected] :
       std::map<std::string, std::string>{{"1 2 1\n1 3 2\n1 4 3\n0 5 4\n", "+1-2 +1-3 +1-4 +0-5"},
                                          {"% sym signed\n1 2 1 5\n1 2 -1 7\n", "+1-2 +1-2"},
                                          {"from,to,rating,time\n1,2,1,5\n1,2,-1,7\n", "+1-2 +1-2"},
                                          {"1 2 1 5\n2 3 -1 6\n3 4 10 7\n", "+1-2 +2-3 +3-4"},
                                          {"a b 5\nd c 7\n", "+a-b +d-c"},
                                          {"u v 5\nsource target 7\n", "+u-v +source-target"},
                                          {"x -> y\ny -> z\n", "+x-y +y-z"},
                                          {"a,b,2020-01-02\nc,d,2020-01-01\n", "+c-d +a-b"}})
    EXPECT_EQ(changes_in(text), expected) << text;
}

TEST_F(Streams, WhereTheFileDoesNotSayTheUserIsAsked) {
  for (const auto& [text, advice] : std::map<std::string, std::string>{
           {"1 2 1 5\n2 3 1 6\n1 2 -1 7\n", "s:1: column 3 could hold insertions and erasures"},
           {"1 2 1\n2 3 1\n1 2 0\n2 3 0\n", "pass --op-column 3"},
           {"1 2 born\n1 2 died\n2 3 born\n2 3 died\n3 4 born\n3 4 died\n", "pass --op-column 3"},
           {"u,v,action\n1,2,\n", "pass --op-column 3"},
           {"u,v,action\n1,2,born\n1,2,died\n", "pass --op-column 3"},
           {"1 - 2\n2 - 3\n", "pass --op-column 2"},
           {"+1 2\n-1 2\n", "the signs must stand apart"},
           {"1 5 6\n2 6 7\n2 7 5\n4 6 5\n7 5 7\n", "pass --change-columns 2,3"},
           {"user_id,item_id,time\n1,1,5\n1,2,6\n", "pass --two-mode"},
           {"p sp 3 1\na 1 2 5\n", "s:1: this is a graph in the format dimacs"},
           {"u,v,op\n1,2,add\n2,3,add\n1,2,rename\n", "s:4: expected an operation in column 3"},
           {"+ ann bob\n+ cy de la Mer\n", "s:2: this row has 5 cells"}})
    EXPECT_THAT(changes_in(text), HasSubstr(advice)) << text;
  const std::string ratings = "1 2 1 5\n1 2 -1 7\n";
  EXPECT_EQ(changes_in(ratings, {{}, "3"}), "+1-2 -1-2");
  EXPECT_EQ(changes_in(ratings, {{}, "none"}), "+1-2 +1-2");
}

TEST_F(Streams, AnErasureAfterTheSampleIsNoInsertion) {
  for (const auto& [form, last] : std::map<std::string, std::string>{{"{0} {1} 1 {0}\n", "1 2 -1 9999\n"},
                                                                     {"1 {0} {1}\n", "0 1 2\n"},
                                                                     {"{0} {1}\n", "delete 1 2\n"},
                                                                     {"{0} {1} {1}\n", "- 1 2\n"}}) {
    std::string text;
    for (int k = 1; k <= 1100; ++k) text += fmt::format(fmt::runtime(form), k, k + 1);
    EXPECT_THAT(changes_in(text + last), HasSubstr(" s:1101: ")) << form;
  }
}

TEST_F(Streams, AWindowMeansTheSameHoweverTimesAreWritten) {
  for (const char* text :
       {"1 2 0\n2 3 3599\n3 4 3600\n", "1 2 1600000000000\n2 3 1600003599999\n3 4 1600003600000\n",
        "1 2 1600000000000000001\n2 3 1600003600000000000\n3 4 1600003600000000001\n",
        "u,v,time_ms\n1,2,0\n2,3,3599999\n3,4,3600000\n", "u,v,minute\n1,2,0\n2,3,59\n3,4,60\n",
        "1 2 2020-01-01 09:00\n2 3 2020-01-01 9:59:59\n3 4 2020-01-01 10:00\n",
        "time u v\n2020-01-01 09:00 +01:00 1 2\n2020-01-01 08:59 +00:00 2 3\n2020-01-01 09:00 +00:00 3 4\n",
        "Date,Time,From,To\n2020-01-01,09:00,1,2\n2020-01-01,09:59,2,3\n2020-01-01,10:00,3,4\n",
        "1,2,\"999,000\"\n2,3,\"1,002,599\"\n3,4,\"1,002,600\"\n", "1 2 10 7\n2 3 3609 1\n3 4 3610 7\n",
        "1600000000 1 2\n1600003599 2 3\n1600003600 3 4\n", "+ 1 2 0\n+ 2 3 3599\n+ 3 4 3600\n",
        "0,1,2\n101,102,0\n102,103,3599\n103,104,3600\n"})
    EXPECT_EQ(replace_all(changes_in(text, with_window("1h")), "10", ""), "+1-2 +2-3 -1-2 +3-4") << text;
  EXPECT_EQ(changes_in("+ 1 2 0\n- 1 2 1\n+ 3 4 50\n", with_window("5")), "+1-2 -1-2 +3-4");
}

TEST_F(Streams, AWindowOverDoubtfulTimesIsRefusedUntilTheUserSays) {
  const std::string grouped = "1,2,\"1,000\"\n2,3,\"5,000\"\n";
  for (const auto& [text, advice] : std::map<std::string, std::string>{
           {grouped, "pass --decimal-mark"},
           {"1 2 20200101\n2 3 20200102\n", "pass --time-unit"},
           {"1 2 1600000000\n2 3 1600000000000\n", "s:2: the first time was taken to be in s"},
           {"u,v,weight\n1,2,5\n", "--window needs an edge list with a column of times"},
           {"1 2 30 1\n2 3 10 1\n3 4 20 1\n", "pass --time-column 3"},
           {"u,v,date\n1,2,01/02/2024\n", "s:2: column 3 has '01/02/2024'"},
           {"1 2 2020-01-01 09:00 PM\n", "s:1: column 3 has '2020-01-01 09:00 PM'"}})
    EXPECT_THAT(changes_in(text, with_window("1h")), HasSubstr(advice)) << text;
  ChangeOptions options = with_window("1h");
  options.decimal_mark = '.';
  EXPECT_EQ(changes_in(grouped, options), "+1-2 -1-2 +2-3");
  options.time_unit = time_unit_named("ms");
  EXPECT_EQ(changes_in(grouped, options), "+1-2 +2-3");
}

TEST_F(Streams, TwoModeDataGetTheLabelsThatAGraphWould) {
  ChangeOptions options;
  options.table.is_two_mode = true;
  EXPECT_EQ(changes_in("user,item\n1,1\n", options), "+1:1-2:1");
  EXPECT_EQ(changes_in("+ 2:1 1:1\n", options), "+2:1-1:1");
  const std::string konect = "%bip unweighted\n% 2 2 1\n1 1\n2 1\n";
  EXPECT_EQ(changes_in(konect), "+1-3 +2-3");
  EXPECT_EQ(outcome_of(konect), "3: 1-3 2-3");
}

TEST_F(Streams, APipeIsAnsweredFromItsFirstRowAndContradictedByALaterOne) {
  EXPECT_THAT(trickle({"Contacts", "op,u,v", "add,1,2", "?"}),
              testing::AllOf(HasSubstr("the operations are in column 1; the ends are in columns 2 and 3; the first row "
                                       "inserts '1' -- '2'"),
                             HasSubstr("standard input:4: ")));
  EXPECT_THAT(trickle({"1 2 1 50", "1 2 -1 60"}),
              HasSubstr("standard input:2: the rows before were read as insertions"));
  EXPECT_THAT(trickle({"1 5 6", "0 5 6"}), HasSubstr("standard input:2: the rows up to here contradict"));
  Names weights_last;
  for (int k = 1; k <= 50; ++k) weights_last.push_back(fmt::format("{} {} {} 7", 2 * k, 2 * k + 1, 100 * k));
  EXPECT_THAT(trickle(weights_last, {"--window", "500"}), HasSubstr(":50: the rows up to here contradict"));
}

TEST_F(Streams, AListOfOperationsIsNoGraphButASignedGraphIs) {
  for (const char* text :
       {"+ 1 2\n+ 2 3\n", "# 4 2\n1 1 2\n1 2 3\n", "a 1 2\na 2 3\nd 1 2\n", "u,v,op\n1,2,+\n1,2,-\n",
        "% sym dynamic\n1 2 +1 5\n1 2 -1 7\n", "1 2 + 1\n2 3 + 2\n1 2 - 3\n2 3 - 4\n", "1 2 add\n1 2 remove\n"})
    EXPECT_THAT(outcome_of(text), HasSubstr("Give it to ella follow")) << text;
  for (const char* text : {"1 2 +\n1 3 -\n", "1 2 1\n1 3 -1\n", "1 2 9\n1 3 4\n", "op,u,v\n+,1,2\n+,1,3\n",
                           "1 - 2\n1 - 3\n", "1 2 follow\n1 3 follow\n"})
    EXPECT_EQ(outcome_of(text), "3: 1-2 1-3") << text;
}

TEST(SortedChanges, KeepTheOrderOfEqualTimesAcrossRuns) {
  for (const std::size_t run_bytes : {1, 3000, 1 << 20}) {
    SortedChanges sorted(run_bytes);
    std::multimap<Moment, std::string> expected;
    for (std::uint64_t k = 0; k < 500; ++k) {
      const std::string label = std::string(k % 97 == 0 ? 20000 : 0, 'x') + std::to_string(k);
      sorted.add({label, "to", k % 2 == 0, expected.emplace(mix(k) % 40, label)->first});
    }
    std::vector<std::pair<const Moment, std::string>> found;
    for (ChangeRow change; sorted.next(change);) {
      found.emplace_back(change.time, change.from);
      EXPECT_EQ(change.is_insertion, change.from.back() % 2 == 0);
    }
    EXPECT_TRUE(std::equal(found.begin(), found.end(), expected.begin(), expected.end())) << run_bytes;
  }
}

// One random stream, written in every form.
class EveryForm : public Streams, public testing::WithParamInterface<std::uint64_t> {
 protected:
  struct Form {
    const char* head;
    /// With the fields u, v, op, index and w; and the time as t (since 1970), small or clock.
    const char* row;
    const char* insertion = "";
    const char* erasure = "";
    Names flags{};
  };

  std::string written(const Form& form, bool has_erasures) const {
    Random random(GetParam(), Purpose::sample, 0);
    const std::uint64_t nodes = 12 + random.below(300);
    std::vector<std::pair<std::uint64_t, std::uint64_t>> live;
    std::string text = form.head;
    std::uint64_t time = 0;
    for (std::uint64_t index = 0, rows = 60 + random.below(1500); index < rows; ++index) {
      const bool erases = has_erasures && !live.empty() && random.below(3) == 0;
      const std::uint64_t first = random.below(nodes);
      live.emplace_back(first, (first + 1 + random.below(nodes - 1)) % nodes);
      if (erases) live.pop_back(), std::swap(live[random.below(live.size())], live.back());
      const auto [u, v] = live.back();
      if (erases) live.pop_back();
      time += random.below(50);
      const std::string clock = fmt::format("{:02}:{:02}:{:02}", time / 3600, time / 60 % 60, time % 60);
      text += fmt::format(fmt::runtime(form.row), fmt::arg("u", u), fmt::arg("v", v), fmt::arg("index", index),
                          fmt::arg("op", erases ? form.erasure : form.insertion), fmt::arg("t", 1'600'000'000 + time),
                          fmt::arg("small", time), fmt::arg("clock", clock), fmt::arg("w", 1 + random.below(5)));
      text += '\n';
    }
    return text;
  }

  void expect_same_solutions(const std::vector<Form>& forms, bool has_erasures, const Names& flags) const {
    std::string expected;
    for (const Form& form : forms) {
      const std::string text = written(form, has_erasures);
      for (const std::string& source : {file("changes", text), std::string("-")}) {
        Names words = {"follow", "empty", "--algorithm", "colouring", "--batch", "7", "--changes", source};
        for (const Names* more : {&flags, &form.flags}) words.insert(words.end(), more->begin(), more->end());
        const ProcessResult result = ella(words, text);
        if (expected.empty()) expected = result.output;
        EXPECT_EQ(result.status, 0) << form.row << ": " << result.errors;
        EXPECT_TRUE(result.output == expected) << form.row << ": " << result.errors;
      }
    }
    EXPECT_GT(expected.size(), 100U);
  }
};

TEST_P(EveryForm, OfOperationsGivesTheSameSolutions) {
  expect_same_solutions({{"", "{op} {u} {v}", "+", "-"},
                         {"# 400 9\n", "{op} {u} {v}", "1", "0"},
                         {"", "{op} {u} {v}", "1", "0"},
                         {"", "{op}\t{u}\t{v}\t{w}", "a", "d"},
                         {"", "{op} {u} {v} {t}", "insert", "delete"},
                         {"% sym dynamic\n", "{u} {v}\t{op}\t{t}", "+1", "-1"},
                         {"", "{u} {v} {op} {t}", "1", "-1", {"--op-column", "3"}},
                         {"", "{u} {v} {op} {small}", "+", "-"},
                         {"", "{index},{op},{u},{v}", "+", "-"},
                         {"A title\ntime;event;source;target\n", "{small};{op};{u};{v}", "Added", "Removed"},
                         {"id,a,b,action\n", "{index},{u},{v},{op}", "true", "false"}},
                        true, {});
}

TEST_P(EveryForm, OfTimesGivesTheSameSolutions) {
  expect_same_solutions({{"", "{u} {v} {small}"},
                         {"", "{t}\t{u}\t{v}"},
                         {"", "{u} {v} {t} {w}"},
                         {"", "{u} {v} {small} {w}"},
                         {"% sym positive\n", "{u} {v}\t{w}\t{t}"},
                         {"# SRC DST TS\n", "{u},{v},{t}000"},
                         {"", "{u} {v} {t}000000000"},
                         {"", "{small} {u} {v}", "", "", {"--time-column", "1"}},
                         {"", "{u} {v} {small}000", "", "", {"--time-unit", "ms"}},
                         {"", "2024-02-29T{clock}Z,{u},{v}"},
                         {"source target time\n", "{u} {v} 2024-02-29 {clock}"},
                         {"", "2024-02-29 {clock} {u} {v} {w}"},
                         {",u,i,ts,label,idx\n", "{index},{u},{v},{small}.0,0,{index}"},
                         {"Calls in 2024\nwho|whom|when|weight\n", "{u}|{v}|2024-02-29 {clock}|{w}"},
                         {"", "+ {u} {v} {small}"}},
                        false, {"--window", "10min"});
}

INSTANTIATE_TEST_SUITE_P(Streams, EveryForm, testing::Range<std::uint64_t>(1, is_scaled_down ? 2 : 5));

}  // namespace
}  // namespace ella::detail
