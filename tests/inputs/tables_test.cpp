#include "ella/inputs/solution_file.hpp"
#include "ella/inputs/text/fields.hpp"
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
  EXPECT_THAT(error_of([] { solution_from("node,value\n1,0\n", ValueKind::colour); }), HasSubstr("a colour from 1"));
  EXPECT_THAT(error_of([] { solution_from("node,value\n\"1,1\n"); }), HasSubstr("s.csv:2: a quote is never closed"));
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
