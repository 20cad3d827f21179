// An edge list must earn the name.
#include "tests/inputs/graph_text.hpp"

namespace ella::detail {
namespace {

TEST(Rows, TheirShapeSaysHowToReadThem) {
  for (const SampleFile& sample : std::vector<SampleFile>{
           {"attributes", "a b {'weight': 1, 'kind': 'x y'}\nb c {}\n", "3: a-b b-c"},
           {"g.adjlist", "# networkx\n0 1 2\n1\n2\n3\n", "4: 0-1 0-2"},
           {"ragged", "0 1 2 3\n1 2\n2\n3\n", "4: 0-1 0-2 0-3 1-2"},
           {"colons", "a: b, c\nb: a\nc: [a]\nd:\n", "4: a-b a-c"},
           {"pandas", ",u,v,w\n0,5,6,0.5\n1,6,7,0.5\n", "3: 5-6 6-7"},
           {"unnamed columns", ",0,1\n0,5,6\n1,6,7\n", "3: 5-6 6-7"},
           {"numbered columns", "0,1\na,b\nb,c\n", "3: a-b b-c"},
           {"weighted tree", "2 1 9\n3 1 7\n4 2 8\n5 2 6\n", "5: 1-2 1-3 2-4 2-5"},
           {"R", "\"V1\" \"V2\"\n\"1\" 5 6\n\"2\" 6 7\n", "3: 5-6 6-7"},
           {"time first", "date,sender,receiver\n2020-01-01,a,b\n2020-01-02,b,c\n", "3: a-b b-c"},
           {"commented header", "# id,source,target\n40,1,2\n41,2,3\n", "3: 1-2 2-3"},
           {"matrix", "0 1 0\n1 0 1\n0 1 0\n", "3: 0-1 1-2"},
           {"named matrix", ",a,b,c\na,0,2.5,0\nb,0,0,1\nc,0,0,0\n", "3: a-b b-c"},
           {"Gset", "4 2\n1 2 1\n2 3 -1\n", "4: 1-2 2-3"},
           {"two counts", "4\n2\n1 2\n2 3\n", "4: 1-2 2-3"},
           {"tuples", "(1, 2)\n(2, 3)\n", "3: 1-2 2-3"},
           {"grid", "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "3: (0, 0)-(0, 1) (0, 1)-(1, 1)"},
           {"line breaks among semicolons", "source;target;note\n1;2;\"x, z\ny, w\"\n2;3;\"p\n7 8\"\n", "3: 1-2 2-3"},
           {"labels with line breaks", "\"a\nb\";c\nc;\"d\ne\"\n", "3: a\nb-c c-d\ne"},
           {"Neo4j", "since,:TYPE,a:START_ID(P),:END_ID(P)\n9,KNOWS,1,2\n", "2: 1-2"},
           {"glued colons", "1:2\t3\n2:1\n3:1\n4\n", "4: 1-2 1-3"},
           {"colons under a header", "node:\tneighbours\n1:\t2\t3\n2:\t1\n3:\t1\n", "3: 1-2 1-3"},
           {"names with blanks", "a b:\tc\td\nc:\ta b\nd:\ta b\n", "3: a b-c a b-d"},
           {"a tab before each list", "1\t2,3\n2\t1\n3\t1\n", "3: 1-2 1-3"},
           {"labels with colons", "1:7\t2:7\n1:8\t2:7\n", "3: 1:7-2:7 2:7-1:8"},
           {"clock", "time source target\n2020-01-01 10:00 a b\n2020-01-01 11:00 b c\n", "3: a-b b-c"},
           {"letters", "a b\ni j\nk l\n", "6: a-b i-j k-l"},
           {"arrows", "a -> b\nb -> c\n", "3: a-b b-c"},
           {"line break", "from,to,note\n1,2,\"two\nlines\"\n2,3,x\n", "3: 1-2 2-3"}}) {
    EXPECT_EQ(outcome_of(sample.text, sample.name), sample.expected) << sample.name;
  }
}

TEST(Rows, NoEdgeIsTakenForAHeaderOrAComment) {
  EXPECT_EQ(outcome_of("user3,user4\nuser4,user1\nuser1,user2\nuser2,user3\n"),
            "4: user3-user4 user3-user2 user4-user1 user1-user2");
  EXPECT_EQ(outcome_of("u v\nv w\nw u\n"), "3: u-v u-w v-w");
  EXPECT_EQ(outcome_of("# hashtags\nfrom,to\nann,#cats\n#cats,#dogs\n"), "3: ann-#cats #cats-#dogs");
  EXPECT_EQ(outcome_of("1 2\n#2 3\n3 4\n1 3\n"), "4: 1-2 1-3 3-4");
  EXPECT_THAT(read_text("My graph\nfrom,to\n1,2\n").notes, testing::Contains(HasSubstr("1 line of title")));
}

TEST(Rows, WhatIsNoEdgeListIsRefusedWithAdvice) {
  for (const SampleFile& sample : std::vector<SampleFile>{
           {"g", "404: Not Found", "g:1: this is the error message"},
           {"g", "<!DOCTYPE html>\n<html>\n<p>Sign in</p>\n", "g:1: this is a web page"},
           {"g", "{\"nodes\": [1, 2]}\n", "g:1: this is JSON"},
           {"g", "This folder holds the graphs\nthat we used in the paper, with their\nsources listed below\n",
            "prose"},
           {"g", "0.25 0.75\n0.5 0.125\n0.3 0.9\n",
            "g:1: this does not look like an edge list: column 1 holds fractions"},
           {"g", "2020-01-01,7\n2020-01-02,9\n", "column 1 holds dates"},
           {"g", "1600000000 1 2\n1600000020 2 3\n1600000040 1 3\n",
            "holds times, and the next two look like the ends; pass --columns 2,3"},
           {"g", "0 0 1\n1 0 2\n2 2 3\n3 3 4\n4 1 4\n", "the first column counts up"},
           {"g", "a binds b\na binds c\na binds d\n", "pass --columns 1,3"},
           {"g", ",a,b,c,d\na,0,1,0,1\nb,1,0,n/a,0\nc,0,1,0,0\nd,1,0,0,0\n", "pass --format matrix"},
           {"g", "0,0,1,2,2\n1,2,3,3,4\n", "pass --format edge-rows"},
           {"g", ":START_ID(Actor),:END_ID(Film)\n1,1\n", "pass --two-mode"},
           {"g", "1\t2 5\n1\t3 7\n", "column 2 holds several numbers in a cell"},
           {"g", "10:30 1 2\n11:45 2 3\n", "column 1 holds dates or times"},
           {"g", "user_id,movie_id\n1,1\n1,2\n", "pass --two-mode"},
           {"g", "0 1 0 1\n1 0 0 1\n1 1 0 0\n", "--two-mode makes nodes of both"}}) {
    EXPECT_THAT(outcome_of(sample.text, sample.name), HasSubstr(sample.expected));
  }
}

using RowFlags = InFolder;

TEST_F(RowFlags, ChooseColumnsModesAndCommentsAndInfoShowsTheReading) {
  const std::string table = file("t.csv", "when;buyer;ware\n9;1;1\n9;1;2\n");
  for (const char* columns : {"2,3", "Buyer,ware"}) {
    EXPECT_THAT(ella({"info", table, "--columns", columns}).output,
                testing::EndsWith("separator: ;\nheader: when,buyer,ware\ncolumns: 2,3\nfirst_edge: 1 -- 1\n"));
  }
  EXPECT_THAT(ella({"info", table, "--columns", "2,3", "--two-mode"}).output, HasSubstr("nodes: 3\nedges: 2\n"));
  EXPECT_THAT(ella({"info", table, "--columns", "buyer,wares"}).errors, HasSubstr("did you mean 'ware'?"));
  EXPECT_THAT(ella({"info", table, "--columns", "2"}).errors, HasSubstr("columns takes two names"));
  EXPECT_THAT(ella({"info", file("h", "a b\n#c d\nb e\n"), "--comments", "none"}).output, HasSubstr("edges: 3\n"));
}

TEST_F(RowFlags, AreSuiteKeysToo) {
  file("t.csv", "when,buyer,ware\n9,1,1\n9,1,2\n");
  const std::string suite = file("s.yaml",
                                 "repetitions: 1\nruns: [{algorithm: mis}]\ngraphs:\n"
                                 "  - {file: t.csv, columns: [buyer, ware], two_mode: [yes, no]}\n");
  EXPECT_THAT(ella({"run", suite, "--quiet"}).output,
              testing::AllOf(HasSubstr("two_mode=yes\",file,3,2,"), HasSubstr("two_mode=no\",file,2,1,")));
}

}  // namespace
}  // namespace ella::detail
