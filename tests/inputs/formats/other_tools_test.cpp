// The formats that ella reads and does not write.
#include "tests/inputs/graph_text.hpp"

namespace ella::detail {
namespace {

std::string repeated(const std::string& text, int times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

TEST(OtherTools, FormatsFollowTheirSpecifications) {
  for (const SampleFile& sample : std::vector<SampleFile>{
           {"dot", "/* x */ strict digraph \"G\" {\n rankdir=LR; node [shape=box]\n a:n -> {b c} -> d [w=\"];\"]; e\n}",
            "5: a-b a-c b-d c-d"},
           {"sasa", "graph g {\n p1 [algo=\"p.ml\"]\n p2 [algo=\"p.ml\"]\n p1 -- p2 // a link\n}\n", "2: p1-p2"},
           {"gml",
            "Creator \"x\"\ngraph [\n node [ id 7 label \"a&amp;b\" graphics [ id 1 ] ]\n node [ id 3 label \"c\" ]\n "
            "edge [ target 7 source 3 ]\n]\n",
            "2: a&b-c"},
           {"pajek", "*Vertices 4\n*Arcs\n1 2 0.5\n*Edgeslist\n2 3 4\n", "4: 1-2 2-3 2-4"},
           {"pajek matrix", "*vertices 2\n1 \"a b\"\n2 c\n*matrix\n0 1\n0 0\n", "2: a b-c"},
           {"graph6", "DQc\n", "5: 0-2 0-4 1-3 3-4"},
           {"sparse6", ":Fa@x^\n", "7: 0-1 0-2 1-2 5-6"},
           {"digraph6", "&DI?AO?\n", "5: 0-2 0-4 1-3 3-4"},
           {"commented size", "%%MatrixMarket matrix coordinate pattern symmetric\n% 4 4 2\n2 1\n3 2\n", "4: 1-2 2-3"},
           {"counted twice", "p edge 3 4\ne 1 2\ne 2 3\n", "3: 1-2 2-3"},
           {"no p line", "e 1 2\ne 2 4\n", "4: 1-2 2-4"},
           {"treedepth", "p tdp 3 1\n1 3\n", "3: 1-3"},
           {"binary", std::string("11\np edge 3 2\n\0\x80\x40", 17), "3: 1-2 2-3"},
           {"multigraph.graph", "3 4 100\n2\n1 3\n2\n", "3: 1-2 2-3"},
           {"tve", "t # 0\nv 0 1\nv 1 1\nv 2 5\ne 0 1 3\n", "3: 0-1"},
           {"g.lad", "3\n1 1\n2 0 2\n1 1\n", "3: 0-1 1-2"}}) {
    EXPECT_EQ(outcome_of(sample.text, sample.name), sample.expected) << sample.name;
  }
}

TEST(OtherTools, NoSectionOrNameIsLost) {
  std::vector<SampleFile> samples = {
      {"infomap", "*Vertices\n1 a\n2 b\n3 c\n*Bipartite 3\n1 3 2\n*Links 1\n****\n2 3\n", "3: a-c b-c"},
      {"project",
       "*Vector v\n*Vertices 3\n1\n2\n3\n*Network n\n*Vertices 3\n*Arcs:1 \"x\"\n2: 1 2\n*Arcslist\n-2 -3\n"
       "*Partition p\n*Vertices 3\n1\n1\n2\n",
       "3: 1-2 2-3"},
      {"strings", "graph { 1 -- \"1.0\" -- 2 }", "3: 1-1.0 1.0-2"},
      {"empty name", "graph { \"\" -- a }", "2: (unnamed)-a"},
      {"subgraph", "graph { subgraph s { a } subgraph s { b } c -- subgraph s; subgraph s {} -- d }",
       "4: a-c a-d b-c b-d"},
      {"tgf", "1 First node\n2 Second\n3 Alone\n#\n1 2 a label\n", "3: First node-Second"},
      {"lgl", "# a\nb 2\nc 3\n# b\nc 1\n# d\n", "4: a-b a-c b-c"},
      {"comments by source", "# 1\n1 2\n1 3\n# 2\n2 3\n", "3: 1-2 1-3 2-3"},
      {"dl", "DL N = 3, FORMAT = EDGELIST1\nLABELS:\nann, bob\n\"c d\"\nDATA:\n1 3 0.5\n", "3: ann-c d"},
      {"dl lists", "dl n=4 format=nl1\nlabels embedded\ndata:\na b c\n", "4: a-b a-c"},
      {"dl matrix", "dl n=2\ndata:\n0 1\n0 0\n", "2: 1-2"},
      {"dl labelled matrix", "dl n=2 labels embedded data:\n a b\nb 1 0\na 0 0\n", "2: a-b"}};
  if (has_graphml_support()) {
    const auto graphml = [](const std::string& head, const std::string& from) {
      return head + "<graphml><graph><edge source='" + from + "' target='1'/></graph></graphml>";
    };
    samples.push_back({"strings", graphml("", "1.0"), "2: 1.0-1"});
    samples.push_back({"dtd", graphml("<!DOCTYPE graphml SYSTEM 'g.dtd'>", "a&amp;&#98;"), "2: a&b-1"});
    samples.push_back(
        {"cp1252", graphml("<?xml version='1.0' encoding='windows-1252'?>", "\x80"), "2: \xE2\x82\xAC-1"});
    samples.push_back({"sjis", graphml("<?xml version='1.0' encoding='Shift_JIS'?>", "\x82\xA0"), "2: \xE3\x81\x82-1"});
    samples.push_back({"unknown, but ASCII", graphml("<?xml version='1.0' encoding='x-none'?>", "a"), "2: a-1"});
  }
  for (const SampleFile& sample : samples)
    EXPECT_EQ(outcome_of(sample.text, sample.name), sample.expected) << sample.name;
}

using NamesAsStrings = InFolder;

TEST_F(NamesAsStrings, StayApartInAnEdgeListThatEllaWrites) {
  ASSERT_EQ(ella({"generate", file("g.dot", "graph { 1 -- \"1.0\" -- 2 }"), "-o", path("g.txt")}).status, 0);
  EXPECT_EQ(spelled(read_graph_file(path("g.txt"))), "3: 1-1.0 1.0-2");
}

TEST(OtherTools, FaultsAndExcessNameTheirLine) {
  std::vector<SampleFile> samples = {
      {"g", "graph {\n a -- b\n", "g:2: expected a name, but the file ends"},
      {"g", "graph {\n" + repeated("{", 5000), "g:2: subgraphs are nested deeper"},
      {"g", "graph [\n" + repeated("a [ ", 5000), "g:2: lists are nested deeper"},
      {"g", "graph [\n node [ id 1 ]\n edge [ source 1 target 2 ]\n]\n", "no node has that id"},
      {"g", "*Vertices 2\n*Edges\n1 3\n", "g:3: node id 3 is out of range"},
      {"g", "*Vertices 2\n*Multilayer\n1 1 1 2\n", "g:2: ella does not know the section '*multilayer'"},
      {"g", "*Vertices 2\n*Edges1 2\n", "g:2: an edge stands in the line"},
      {"g", "*Vertices 2\n*Edges\n1 2\n*Vertices 3\n*Edges\n", "g:5: a second network"},
      {"g", "graph { a -- subgraph s }", "g:1: the subgraph 's' has no body"},
      {"g", "1 5\n2 6\n#\n1 2\n", "pass --format tgf or --format edgelist"},
      {"g", "# 1\n2 5\n# 2\n3 5\n", "pass --format lgl or --format edgelist"},
      {"g.tgf", "1\n#\n1 2\n", "g.tgf:3: no line before the # has the id '2'"},
      {"g", "dl nr=2 nc=3\ndata:\n", "g:1: ella reads UCINET's DL with one mode"},
      {"g", "dl n=2\ndata:\n0 1 1\n", "is it truncated?"},
      {"g.g6", "DQc\nDQc\n", "g.g6:2: a second graph"},
      {"g.g6", "DQ\n", "g.g6:1: the line has the wrong length"},
      {"g.s6", ":~~~~~~~~\n", "cannot be held in memory"}};
  if (has_graphml_support()) {
    samples.push_back({"g", "<graphml>\n<graph>\n<edge source='a'/>", "g:3: this edge has no target"});
    samples.push_back({"g", "<graphml>\n<graph>\n<node id='a'/>", "is it truncated?"});
    samples.push_back({"g", "<!DOCTYPE g [<!ENTITY a 'aa'>]>\n<graphml/>", "g:1: it defines entities"});
    samples.push_back(
        {"g", "<!DOCTYPE g SYSTEM 'g.dtd'>\n<graphml><graph><node id='a&eacute;'/>", "g:2: the entity '&eacute;'"});
    samples.push_back({"g", "<!DOCTYPE g SYSTEM 'g.dtd'>\n<graphml><graph>&nodes;", "g:2: the entity '&nodes;'"});
    samples.push_back({"g", "<graphml><graph><link source='a' target='b'/>", "g:1: GraphML has no element 'link'"});
    samples.push_back({"g", "<?xml version='1.0' encoding='x-none'?>\n<graphml><graph><node id='\x80'/>",
                       "g:2: not valid XML: not well-formed (invalid token); this system does not know the declared "
                       "encoding 'x-none'"});
    samples.push_back({"g", "<graphml>" + repeated("<a>", 5000), "g:1: elements are nested deeper"});
  }
  for (const SampleFile& sample : samples)
    EXPECT_THAT(outcome_of(sample.text, sample.name), HasSubstr(sample.expected));
}

}  // namespace
}  // namespace ella::detail
