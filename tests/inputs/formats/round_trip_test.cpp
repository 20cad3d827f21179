// Random graphs with awkward labels, written in each format and read back.
#include <fmt/format.h>

#include <random>
#include <set>

#include "ella/inputs/formats/writers.hpp"
#include "ella/inputs/states/solution_file.hpp"
#include "tests/inputs/graph_text.hpp"

namespace ella::detail {
namespace {

const Names awkward_labels = {
    "source", "target", "from", "to",         "node1",      "node2",      "#tag",     "%50",   "// x",     "a b",
    "a,b",    "a;b",    "a\tb", "say \"hi\"", "it's",       "=1+1",       "x,=1+1",   "-x",    "@home",    "'=q",
    "007",    "7",      "7.0",  "1e3",        "two\nlines", "(0, 1)",     "{}",       "[",     "a->b",     "<b>&amp;",
    "graph",  "p",      "c",    "*Vertices",  "2020-01-01", "Zo\xC3\xAB", " padded ", "sep=;", "# Node: z"};

// Each node alone and each edge as a pair, by label, so that the order of the nodes does not matter.
std::set<Names> content_by_label(const LabelledGraph& source) {
  std::set<Names> content;
  for (Node i = 0; i < source.graph.nodes(); ++i) {
    content.insert({source.labels[i]});
    for (const Node j : source.graph.neighbours(i)) content.insert(Names{source.labels[i], source.labels[j]});
  }
  return content;
}

// Without any label that holds one of `barred`. The node "hub" makes sure that the labels are text.
LabelledGraph random_labelled(unsigned seed, const char* barred = "") {
  std::mt19937 random(seed);
  LabelledGraph source;
  source.labels.intern("hub");
  while (source.labels.size() < 4 + seed % 9) {
    const std::string& label = awkward_labels[random() % awkward_labels.size()];
    if (label.find_first_of(barred) == std::string::npos) source.labels.intern(label);
  }
  source.graph =
      family(fmt::format("gnm:nodes={},edges={},seed={}", source.labels.size(), source.labels.size() + seed % 3, seed));
  return source;
}

template <class Cell>
std::string for_nodes(const LabelledGraph& source, const Cell& cell) {
  std::string text;
  for (Node i = 0; i < source.graph.nodes(); ++i) text += cell(i);
  return text;
}

template <class Line>
std::string for_edges(const LabelledGraph& source, const Line& line) {
  return for_nodes(source, [&](Node i) {
    std::string text;
    for (const Node j : source.graph.neighbours(i).above(i)) text += line(i, j);
    return text;
  });
}

std::string in_quotes(const std::string& label, const char* inner_quote) {
  return '"' + replace_all(label, "\"", inner_quote) + '"';
}

std::string with_entities(std::string label) {
  for (const char c : std::string("&<>\"\n\t"))
    label = replace_all(label, std::string{c}, fmt::format("&#{};", int{c}));
  return '"' + label + '"';
}

std::string as_graphml(const LabelledGraph& source) {
  const auto id = [&](Node i) { return with_entities(source.labels[i]); };
  return "<graphml>\n<graph>\n" + for_nodes(source, [&](Node i) { return "<node id=" + id(i) + "/>\n"; }) +
         for_edges(source, [&](Node i, Node j) { return "<edge source=" + id(i) + " target=" + id(j) + "/>\n"; }) +
         "</graph>\n</graphml>\n";
}

std::string as_gml(const LabelledGraph& source) {
  return "graph [\n" +
         for_nodes(
             source,
             [&](Node i) { return fmt::format("node [ id {} label {} ]\n", i, with_entities(source.labels[i])); }) +
         for_edges(source, [](Node i, Node j) { return fmt::format("edge [ source {} target {} ]\n", i, j); }) + "]\n";
}

std::string as_dot(const LabelledGraph& source) {
  const auto id = [&](Node i) { return in_quotes(source.labels[i], "\\\""); };
  return "graph {\n" + for_nodes(source, [&](Node i) { return id(i) + ";\n"; }) +
         for_edges(source, [&](Node i, Node j) { return id(i) + " -- " + id(j) + "\n"; }) + "}\n";
}

std::string as_pajek(const LabelledGraph& source) {
  return fmt::format("*Vertices {}\n", source.graph.nodes()) +
         for_nodes(source, [&](Node i) { return fmt::format("{} \"{}\"\n", i + 1, source.labels[i]); }) + "*Edges\n" +
         for_edges(source, [](Node i, Node j) { return fmt::format("{} {}\n", i + 1, j + 1); });
}

std::string as_matrix(const LabelledGraph& source) {
  const auto id = [&](Node i) { return in_quotes(source.labels[i], "\"\""); };
  return "\"\"" + for_nodes(source, [&](Node i) { return ',' + id(i); }) + '\n' + for_nodes(source, [&](Node i) {
           return id(i) +
                  for_nodes(source, [&](Node j) { return source.graph.neighbours(i).contains(j) ? ",1" : ",0"; }) +
                  '\n';
         });
}

std::string as_adjlist(const LabelledGraph& source) {
  return for_nodes(source, [&](Node i) {
    std::string row = in_quotes(source.labels[i], "\"\"");
    for (const Node j : source.graph.neighbours(i).above(i)) row += ' ' + in_quotes(source.labels[j], "\"\"");
    return row + '\n';
  });
}

std::string as_graph6(const LabelledGraph& source) {
  std::string text = {static_cast<char>('?' + source.graph.nodes())};
  for (Node i = 0, bits = 0; i < source.graph.nodes(); ++i) {
    for (Node j = 0; j < i; ++j, ++bits) {
      if (bits % 6 == 0) text += '?';
      if (source.graph.neighbours(i).contains(j)) text.back() = static_cast<char>(text.back() + (32 >> bits % 6));
    }
  }
  return text + '\n';
}

struct TextForm {
  const char* name;
  std::string (*write)(const LabelledGraph&);
  /// What its labels cannot hold.
  const char* barred;
};

std::vector<TextForm> labelled_forms() {
  std::vector<TextForm> forms = {{"gml", as_gml, ""},
                                 {"dot", as_dot, ""},
                                 {"pajek", as_pajek, "\"\n"},
                                 {"matrix", as_matrix, ""},
                                 {"g.adjlist", as_adjlist, ""}};
  if (has_graphml_support()) forms.push_back({"graphml", as_graphml, ""});
  return forms;
}

TEST(RoundTrip, OtherToolsFormatsKeepAnyLabel) {
  for (unsigned seed = 1; seed <= 200; ++seed) {
    for (const TextForm& form : labelled_forms()) {
      const LabelledGraph source = random_labelled(seed, form.barred);
      const std::string text = form.write(source);
      LabelledGraph again;
      ASSERT_EQ(error_of([&] { again = read_text(text, form.name); }), "no error") << text;
      ASSERT_EQ(content_by_label(again), content_by_label(source)) << text;
    }
    EXPECT_EQ(read_text(as_graph6(random_labelled(seed)), "g.g6").graph.hash(), random_labelled(seed).graph.hash());
  }
}

TEST(RoundTrip, EncodingsLineEndsAndSeparatorsChangeNothing) {
  std::vector<TextForm> forms = labelled_forms();
  forms.push_back({"g.g6", as_graph6, ""});
  for (const TextForm& form : forms) {
    const std::string text = form.write(random_labelled(5, "\" ,\n\t\xC3"));
    for (const std::string& saved :
         {"\xEF\xBB\xBF" + text, "\xFF\xFE" + as_utf16(text, false), "\xFE\xFF" + as_utf16(text, true),
          replace_all(text, "\n", "\r\n"), replace_all(text, "\n", "\r"), replace_all(text, "\n", "\n\n"),
          replace_all(text, " ", "\t"), replace_all(text, ",", ";"), replace_all(text, ",", "\t"),
          text.substr(0, text.size() - 1)}) {
      EXPECT_EQ(outcome_of(saved, form.name), spelled(read_text(text, form.name))) << saved;
    }
  }
}

using OwnFiles = InFolder;

TEST_F(OwnFiles, KeepAnyLabel) {
  for (unsigned seed = 1; seed <= 200; ++seed) {
    const LabelledGraph source = random_labelled(seed);
    for (const char* name : {"g.txt", "g.csv", "g.tsv", "g.ella", "g.mtx", "g.graph", "g.col", "g.gr", "g.adj"}) {
      const Format format = *format_of_path(name);
      write_graph(source, format, path(name));
      LabelledGraph again;
      ASSERT_EQ(error_of([&] { again = read_graph_file(path(name)); }), "no error") << content_of(path(name));
      ASSERT_EQ(again.graph.hash(), source.graph.hash()) << content_of(path(name));
      if (format == Format::edgelist || format == Format::binary) {
        ASSERT_EQ(spelled(again), spelled(source)) << content_of(path(name));
      }
    }
  }
}

TEST_F(OwnFiles, SolutionsKeepAnyLabel) {
  for (unsigned seed = 1; seed <= 200; ++seed) {
    const Labels labels = random_labelled(seed).labels;
    std::vector<Value> values;
    values.reserve(labels.size());
    for (Node i = 0; i < labels.size(); ++i) values.push_back(seed >> i & 1);
    write_solution(path("s.csv"), labels, values, ValueKind::membership);
    ByteSource source(path("s.csv"));
    ASSERT_EQ(read_solution(source, labels, ValueKind::membership), values) << content_of(path("s.csv"));
  }
}

TEST_F(OwnFiles, NoNodeCommentHoldsAFormula) {
  LabelledGraph source;
  for (const std::string& label : awkward_labels) source.labels.intern(label);
  source.graph = family(fmt::format("gnm:nodes={},edges=0", source.labels.size()));
  write_graph(source, Format::edgelist, path("g.csv"));
  EXPECT_THAT(content_of(path("g.csv")), Not(testing::ContainsRegex("[,;\t \n]\"?[=+@-]")));
}

}  // namespace
}  // namespace ella::detail
