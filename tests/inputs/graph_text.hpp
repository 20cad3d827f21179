// Graphs from text and back, for the tests of the readers.
#pragma once

#include "tests/support.hpp"

namespace ella::detail {

inline LabelledGraph read_text(const std::string& text, const std::string& name = "g",
                               const ReadOptions& options = {}) {
  ByteSource source(name, text);
  return read_graph(source, options);
}

/// The node count and the edges, by label.
inline std::string spelled(const LabelledGraph& source) {
  std::string text = std::to_string(source.graph.nodes()) + ":";
  for (Node i = 0; i < source.graph.nodes(); ++i) {
    for (const Node j : source.graph.neighbours(i).above(i)) text += " " + source.labels[i] + "-" + source.labels[j];
  }
  return text;
}

/// What `spelled` gives, or else the error.
inline std::string outcome_of(const std::string& text, const std::string& name = "g", const ReadOptions& options = {}) {
  try {
    return spelled(read_text(text, name, options));
  } catch (const InputError& error) {
    return error.what();
  }
}

inline std::string as_utf16(const std::string& text, bool is_big_endian) {
  std::string wide;
  for (const char c : text) wide += is_big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

struct SampleFile {
  std::string name, text, expected;
};

}  // namespace ella::detail
