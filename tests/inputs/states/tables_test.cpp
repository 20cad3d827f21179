#include "ella/inputs/base/text/fields.hpp"
#include "ella/inputs/base/text/name_list.hpp"
#include "ella/inputs/states/solution_file.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

std::vector<Value> solution_from(const std::string& text, ValueKind kind = ValueKind::membership) {
  ByteSource source("s.csv", text);
  return read_solution(source, Labels::consecutive(2, 1), kind);
}

TEST(SolutionFiles, ReadTheSameHoweverTheyWereSaved) {
  for (const char* text :
       {"node,value\n1,1\n2,0\n", "2,0\n1,1",
        "\xEF\xBB\xBFResults\r\n\r\nVALUE;Node;note\r\n1,0;1;x\r\n;;\r\nFALSE;2;\r\n", "node\tvalue\r1\t1\r2\t0\r"}) {
    EXPECT_EQ(solution_from(text), (std::vector<Value>{1, 0})) << text;
  }
}

TEST(SolutionFiles, FaultsNameTheirLine) {
  EXPECT_THAT(error_of([] { solution_from("node,value\n1,1\n3,0\n"); }),
              HasSubstr("s.csv:3: the graph has no node '3'"));
  EXPECT_THAT(error_of([] { solution_from("node,value\n1,1\n1,0\n"); }),
              HasSubstr("s.csv:3: node '1' has a row already"));
  EXPECT_THAT(error_of([] { solution_from("node,value\n1,1\n"); }), HasSubstr("no row for node '2'"));
  EXPECT_THAT(error_of([] { solution_from("node,value\n1,2\n"); }), HasSubstr("s.csv:2: the value must be 1 or 0"));
  EXPECT_THAT(error_of([] { solution_from("node,value\n1,-1\n", ValueKind::colour); }), HasSubstr("a colour from 1"));
  EXPECT_THAT(error_of([] { solution_from("node,value\n\"1,1\n"); }), HasSubstr("s.csv:2: a quote is never closed"));
}

TEST(SolutionFiles, OtherToolsFormsGiveTheSameSet) {
  for (const char* text : {"c a cover\ns vc 2 1\nc more\n1\n", "1\n0\n", "in set\n\n1\n0\n", "True\r\nFalse\r\n",
                           "Vertex;In set\n2;0\n1;1\n", ",color,id\n0,1,1\n1,0,2\n", "who\twhat\n1\t1\n2\t0\n",
                           ",0\n1,1\n2,0\n", "\"\",\"x\"\n\"1\",1\n\"2\",0\n"}) {
    EXPECT_EQ(solution_from(text), (std::vector<Value>{1, 0})) << text;
  }
  EXPECT_EQ(solution_from("c PACE 2025\n2\n2\n1\n"), (std::vector<Value>{1, 1}));
  EXPECT_EQ(solution_from("0\n"), (std::vector<Value>{0, 0}));
}

TEST(SolutionFiles, ColoursMayCountFromZero) {
  for (const char* text : {"node,color\n1,1\n2,0\n", "1\n0\n", "2\n1\n", "1 2\n2 1\n"})
    EXPECT_EQ(solution_from(text, ValueKind::colour), (std::vector<Value>{2, 1})) << text;
}

TEST(SolutionFiles, ListsMustFitTheGraph) {
  for (const auto& [text, expected] : {std::pair{"s vc 3 1\n1\n", "s.csv:1: this is a solution for 3 nodes"},
                                       {"s vc 2 2\n1\n", "s.csv:2: the file lists 1 node, but"},
                                       {"2\n1\n1\n", "s.csv:3: node '1' is listed twice"},
                                       {"2\n1\n7\n", "s.csv:3: the graph has no node '7'"},
                                       {"1\n", "s.csv:1: the file ends after 1 value,"},
                                       {"0\n1\n1\n", "s.csv:3: more values than the graph's 2 nodes"}}) {
    EXPECT_THAT(error_of([list = text] { solution_from(list); }), HasSubstr(expected));
  }
}

using Solutions = InFolder;

TEST_F(Solutions, AreWrittenInPacesFormsByExtension) {
  const std::string star = file("star.gr", "p td 3 2\n2 1\n2 3\n");
  for (const auto& [name, expected] : {std::pair{"s.vc", "s vc 3 1\n2\n"}, {"s.sol", "1\n2\n"}}) {
    ella({"solve", star, "--algorithm", "mvc", "-o", path(name)});
    EXPECT_EQ(content_of(path(name)), expected);
    EXPECT_THAT(ella({"verify", star, path(name), "--problem", "mvc"}).output, HasSubstr("ok: "));
    EXPECT_THAT(ella({"solve", star, "--algorithm", "mvc", "--start", path(name)}).errors, HasSubstr(" 0 moves"));
  }
  EXPECT_THAT(ella({"solve", star, "--algorithm", "colouring", "-o", path("c.sol")}).errors, HasSubstr("as CSV"));
  EXPECT_THAT(content_of(path("c.sol")), HasSubstr("node,value\n"));
}

TEST_F(Solutions, ACoverIsToldOfDroppedLoops) {
  const std::string looped = file("g.gr", "p td 3 2\n1 2\n3 3\n");
  const std::string warning = "A looped node must be in a vertex cover";
  EXPECT_THAT(ella({"solve", looped, "--algorithm", "mvc", "-o", path("s.vc")}).errors, HasSubstr(warning));
  EXPECT_THAT(ella({"verify", looped, path("s.vc"), "--problem", "mvc"}).errors, HasSubstr(warning));
  EXPECT_THAT(ella({"solve", looped, "--algorithm", "mis"}).errors, Not(HasSubstr(warning)));
}

TEST(ServicesFiles, ListsMayHaveCommasQuotesAndBrackets) {
  Names names;
  for (const char* list :
       {"dns tcp(80)", "dns, tcp(80)", "['dns', 'tcp(80)']", "[\"dns\",\"tcp(80)\"]", "{dns; tcp(80)}", "(dns|tcp(80))",
        "c(\"dns\", \"tcp(80)\")", "frozenset({'dns', 'tcp(80)'})"}) {
    EXPECT_TRUE(split_list(list, names, 9));
    EXPECT_EQ(names, (Names{"dns", "tcp(80)"})) << list;
  }
  for (const char* empty : {"", "[]", "set()", "['']"}) EXPECT_TRUE(split_list(empty, names, 9) && names.empty());
  EXPECT_TRUE(split_list("\"web server\" o'clock", names, 9));
  EXPECT_EQ(names, (Names{"web server", "o'clock"}));
  EXPECT_FALSE(split_list("[\"dns]", names, 9));
}

TEST(ServicesFiles, HoldHundredsOfNames) {
  std::string many;
  for (int k = 0; k < 300; ++k) many += "s" + std::to_string(k) + " ";
  ByteSource source("services.csv", "Node;Services;Demands\n1;" + many + ";\n2;;s299\n");
  const Services services = read_services(source, Labels::consecutive(2, 1));
  EXPECT_EQ(services.count(), 300U);
  EXPECT_EQ(services.sets().demanded(1, 4), bit_of(299));
  EXPECT_EQ(services.sets().offered(0, 3), ~Word{0});
}

TEST(CsvCells, FormulasAreGuardedAndComeBack) {
  for (const std::string text : {"=1+1", "+x", "-x", "@x", "'=x", " =x"}) {
    EXPECT_EQ(guard_formula(text), "'" + text);
    EXPECT_EQ(unguard_formula(guard_formula(text)), text);
  }
  for (const std::string text : {"-5", "'quoted", "a=b"}) EXPECT_EQ(unguard_formula(csv_cell(text)), text);
  EXPECT_EQ(csv_cell("a,\"b\""), "\"a,\"\"b\"\"\"");
}

}  // namespace
}  // namespace ella::detail
