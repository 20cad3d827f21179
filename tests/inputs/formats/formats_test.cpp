#include <fmt/format.h>

#include "ella/inputs/base/text/table_reader.hpp"
#include "ella/inputs/formats/writers.hpp"
#include "tests/inputs/graph_text.hpp"

namespace ella::detail {
namespace {

TEST(Formats, FollowTheirSpecifications) {
  const std::string general = "%%MatrixMarket matrix coordinate real general\n";
  for (const SampleFile& sample : std::vector<SampleFile>{
           {"unsymmetric", general + "4 4 3\n1 2 0\n3 2 .5\n3 3 1\n", "4: 1-2 2-3"},
           {"hermitian", "%%MatrixMarket matrix coordinate complex hermitian\n# note\n2 2 1\n2 1 1 -1\n", "2: 1-2"},
           {"array", "%%MatrixMarket matrix array real general\n3 3\n0\n1\n0\n0\n0\n0\n0\n2\n0\n", "3: 1-2 2-3"},
           {"skew array", "%%MatrixMarket matrix array real skew-symmetric\n3 3\n0\n4\n0\n", "3: 1-3"},
           {"dimacs", "c x\np edge 4 2\nn 1 9\nd 2 L2\nv 1 2\nx MINLENGTH 3\ne 1 2\nc mid\ne 2 3 7\n", "4: 1-2 2-3"},
           {"arcs", "p sp 3 3\na 1 2 3\na 2 1 3\na 3 3 1\n", "3: 1-2"},
           {"pace", "p td 3 1\nc x\n3 1\n", "3: 1-3"},
           {"isolated.graph", "4 1\n\n% c\n3\n2\n", "4: 2-3"},
           {"edge weights.graph", "3 2 001\n2 3\n1 3 3 1\n2 1\n", "3: 1-2 2-3"},
           {"ncon.graph", "3 1 110 2\n1 3 3 2\n1 3 3 1\n1 1 1\n", "3: 1-2"},
           {"metis by content.txt", "3 2\n2\n1 3\n2\n", "3: 1-2 2-3"},
           {"adjacency", "WeightedAdjacencyGraph\n3\n2\n0\n1\n2\n1\n0\n9\n9\n", "3: 0-1"},
           {"weights", "# c\n0 1 2\n1 0 5\n1 1 7\n", "2: 0-1"},
           {"networkx", "1 2 {'a': 1, 'b': 2}\n2 3 {'a': 1, 'b': 2}\n", "3: 1-2 2-3"},
           {"huge ids", "18446744073709551615 7\n7 4000000000\n", "3: 7-4000000000 7-18446744073709551615"},
           {"snap", "# Nodes: 5 Edges: 1\n2 4\n", "5: 2-4"},
           {"konect", "% bip unweighted\n% 2 2 3\n1 1\n2 1\n", "5: 1-3 2-3"},
           {"quoted", "source,target\n\"a, b\",\"c \"\"d\"\"\"\n\"#e\",\"a, b\"\n", "3: a, b-c \"d\" a, b-#e"},
           {"index column", ",Source,Target\n0,5,6\n1,6,7\n", "3: 5-6 6-7"},
           {"titles", "My graph\n\nleft;right;w\n1;2;0,5\n2;3;1,5\n", "3: 1-2 2-3"},
           {"no header", "a,b\nb,c\n", "3: a-b b-c"},
           {"numpy", "1.0e+01 2.0\n2.0 0.0\n", "3: 0-2 2-10"},
           {"zeros", "007 7\n7 8\n", "3: 007-7 7-8"}}) {
    std::string found;
    EXPECT_EQ(error_of([&] { found = spelled(read_text(sample.text, sample.name)); }), "no error") << sample.name;
    EXPECT_EQ(found, sample.expected) << sample.name;
  }
}

TEST(Formats, ReadTheSameHoweverTheyWereSaved) {
  for (const std::string text :
       {"from to\n1 2\n2 3\n3 4\n", "%%MatrixMarket matrix coordinate pattern general\n4 4 3\n1 2\n2 3\n3 4\n",
        "p edge 4 3\ne 1 2\ne 2 3\ne 3 4\n", "4 3\n2\n1 3\n2 4\n3\n"}) {
    std::string upper = text;
    for (char& c : upper) c = static_cast<char>(std::toupper(c));
    for (const std::string& saved :
         {"\xEF\xBB\xBF" + text, "\xFF\xFE" + as_utf16(text, false), "\xFE\xFF" + as_utf16(text, true),
          as_utf16(text, false), replace_all(text, "\n", "\r\n"), replace_all(text, "\n", "\r"),
          replace_all(text, "\n", "\r\r\n"), replace_all(text, "\n", "\n\n"), replace_all(text, " ", ";"),
          replace_all(text, " ", "\t"), "A title\n" + text, text.substr(0, text.size() - 1), upper}) {
      EXPECT_EQ(spelled(read_text(saved)), "4: 1-2 2-3 3-4") << saved;
    }
  }
}

TEST(Formats, BadInputNamesTheFileTheLineAndTheCause) {
  const std::string banner = "%%MatrixMarket matrix coordinate pattern general\n";
  for (const SampleFile& sample :
       std::vector<SampleFile>{{"g", banner + "3 4 1\n1 2\n", "g:2: the matrix is rectangular"},
                               {"g", banner + "3 3 2\n1 2\n", "g:3: the file ends after 1 of the 2"},
                               {"g", banner + "3 3 1\n0 2\n", "g:3: node id 0 is out of range"},
                               {"g", banner + "3 3 1\n1 x\n", "g:3: expected a node id, found 'x'"},
                               {"g", banner + "900000000 900000000 900000000000\n",
                                "g:2: a graph of 900000000 nodes and 900000000000 edges needs about"},
                               {"g", "p edge 3 1\n\ne 1 4\n", "g:3: node id 4 is out of range"},
                               {"g", "p edge 3 1\nq 1 2\n", "g:2: a line of unknown type"},
                               {"g.col", "a 1 2\n", "g.col:1: an edge before"},
                               {"g.graph", "3 2\n2\n1 3\n", "g.graph:3: the file ends after 2 of the 3"},
                               {"g.graph", "2 1 7\n2\n1\n", "g.graph:1: the METIS fmt field"},
                               {"g", "1 2\n2 3\n3\n", "g:3: an edge needs two nodes"},
                               {"g", "# Nodes: 3 Edges: 2\n1 2\n", "g:2: the file ends after 1 of the 2"},
                               {"g", "", "g:1: the file has no edges"},
                               {"g", std::string("1 2\n3\0 4\n", 9), "g:2: a zero byte"},
                               {"g", "a,b\nc,d\n", "g:1: 'a' and 'b' could name columns or nodes"},
                               {"g", "3 3\n2 3\n1 3\n1 2\n", "pass --format edgelist or --format metis"}}) {
    EXPECT_THAT(error_of([&] { read_text(sample.text, sample.name); }), HasSubstr(sample.expected));
  }
}

TEST(Formats, FlagsSettleWhatIsAmbiguous) {
  EXPECT_EQ(spelled(read_text("a,b\nc,d\n", "g", {{}, true})), "2: c-d");
  EXPECT_EQ(spelled(read_text("a,b\nc,d\n", "g", {{}, false})), "4: a-b c-d");
  EXPECT_EQ(read_text("3 3\n2 3\n1 3\n1 2\n", "g", {Format::metis, {}}).format, "metis");
}

TEST(Formats, SayWhatTheyChanged) {
  EXPECT_THAT(read_text("a,b\n1,2\n2,n/a\n").notes,
              testing::Contains("read all labels as text, since line 3 has 'n/a'"));
  EXPECT_THAT(read_text("1 2\n2 1\n2 2\n").notes,
              testing::ElementsAre("dropped 1 self-loop", "merged 1 duplicate or reverse arc"));
}

TEST(Formats, CountLinesAndKeepLabelsAcrossBlocks) {
  std::string text;
  for (int i = 1; i <= 700'000; ++i) text += fmt::format("{} {}\r\n", i, i + 1);
  EXPECT_THAT(error_of([&] { read_text("p tw 700001 700001\n" + text + "0 1\n"); }), HasSubstr("g:700002: node id 0"));
  const LabelledGraph mixed = read_text(text + "x 1\n");
  EXPECT_EQ(mixed.graph.edges(), 700'001U);
  EXPECT_EQ(mixed.labels[700'001], "x");
}

using GraphFiles = InFolder;

TEST_F(GraphFiles, AllThatIsWrittenIsReadBack) {
  for (const LabelledGraph& source :
       {GraphSource::parse("gnm:nodes=60,edges=40", 1).load(), GraphSource::parse("path:nodes=0", 1).load(),
        read_text("5 900000000000\n7 7\n"), read_text("source,target\n=x,\"a,b\"\nz,z\n\"#c\",=x\n")}) {
    for (const char* name :
         {"g.txt", "g.csv", "g.tsv.gz", "g.mtx", "g.graph", "g.col", "g.gr", "g.adj", "g.ella", "g.ella.gz"}) {
      const Format format = *format_of_path(name);
      write_graph(source, format, path(name));
      const LabelledGraph again = GraphSource::parse(path(name), 1).load();
      EXPECT_EQ(again.graph.hash(), source.graph.hash()) << name;
      if (format == Format::edgelist || format == Format::binary) {
        EXPECT_EQ(spelled(again), spelled(source)) << name;
      }
    }
  }
}

TEST_F(GraphFiles, DamageToGzipAndBinaryFilesIsFound) {
  const LabelledGraph source = GraphSource::parse("gnm:nodes=600,edges=4000", 1).load();
  write_graph(source, Format::edgelist, path("g.txt.gz"));
  write_graph(source, Format::binary, path("g.ella"));
  const auto error_in = [&](const std::string& bytes) {
    return error_of([&] { GraphSource::parse(file("bad", bytes), 1).load(); });
  };
  const std::string binary = content_of(path("g.ella"));
  EXPECT_THAT(error_in(content_of(path("g.txt.gz")).substr(0, 5000)),
              testing::ContainsRegex("bad:[0-9]+: the gzip stream is truncated"));
  EXPECT_THAT(error_in(binary.substr(0, 9000)), HasSubstr("byte 9000: the file is truncated"));
  EXPECT_THAT(error_in(std::string(binary).replace(9000, 1, 1, static_cast<char>(~binary[9000]))),
              HasSubstr("checksum"));
  EXPECT_THAT(error_in(std::string(binary).replace(8, 1, "\x02")), HasSubstr("version 2"));
}

TEST(RealGraphs, MatchTheManifestAndAreSolved) {
  if (!std::filesystem::exists(shared_graphs())) GTEST_SKIP() << "no folder " << shared_graphs();
  ByteSource source(shared_graphs() + "MANIFEST.tsv");
  LineReader lines(source);
  TableReader manifest(lines, {"file", "format", "nodes", "edges", "max_degree"}, TableReader::Header::required);
  int files = 0;
  for (; manifest.next(); ++files) {
    const LabelledGraph loaded = GraphSource::parse(shared_graphs() + manifest.cell("file"), 1).load();
    const Instance instance(loaded.graph);
    EXPECT_EQ(
        fmt::format("{} {} {} {}", loaded.format, loaded.graph.nodes(), loaded.graph.edges(),
                    loaded.graph.max_degree()),
        join({manifest.cell("format"), manifest.cell("nodes"), manifest.cell("edges"), manifest.cell("max_degree")},
             " "));
    for (const char* name : {"mis", "mvc", "mds", "colouring", "2ds"}) {
      const ProblemDefinition& problem = bundled().find(name).problem;
      const Finished run = run_from(method_of(name), instance, random_start(loaded.graph, problem, 1), Shape::native());
      EXPECT_EQ(fault_in(problem, instance, run.values), "") << name << " on " << manifest.cell("file");
    }
  }
  EXPECT_GT(files, 30);
}

}  // namespace
}  // namespace ella::detail
