// What becomes of a finished graph:
// it is counted, and written to a buffer in one of a few formats.
#pragma once

#include <string>

#include "canonical.hpp"
#include "cursor.hpp"
#include "kekule.hpp"
#include "smiles.hpp"
#include "tally.hpp"

namespace bib2aug {

enum class Format {
  kCount,
  kPacked,  // bytes: atom count, bond count, colours, then (a, b, order) for each bond
  kSmiles,  // a line for each graph
  // A line for each graph that may stand for its molecule. After it on the line, tab-separated,
  // come the Kekulé forms that take its place if RDKit finds them to be the same molecule.
  kMolecules,
};

inline void pack(const Graph& graph, std::string& bytes) {
  int ends = 0;
  for (int atom = 0; atom < graph.size; ++atom) ends += graph[atom].degree;
  bytes += {static_cast<char>(graph.size), static_cast<char>(ends / 2)};
  for (int atom = 0; atom < graph.size; ++atom) bytes += static_cast<char>(graph[atom].colour);
  for (int a = 0; a < graph.size; ++a)
    for (int b : Members{graph[a].adjacent & ~bits_below(a)})
      bytes += {static_cast<char>(a), static_cast<char>(b), static_cast<char>(graph.order(a, b))};
}

class Output {
 public:
  Format format = Format::kCount;
  std::size_t capacity = 0;  // the search pauses once the buffer holds this many bytes
  std::string buffer;
  std::uint64_t graphs = 0;

  Output(const Problem& problem, const Automaton& automaton, Cursor& cursor)
      : problem_(problem),
        automaton_(automaton),
        cursor_(cursor),
        writer_(problem.colours),
        seed_code_(problem.seed ? Canonical(*problem.seed).code : "") {}

  void add(const Graph& graph) {
    ++graphs;
    if (format != Format::kCount) write(graph);
  }

  void add_count(std::uint64_t count) {
    graphs += count;
    if (graphs >= bit(62)) cursor_.pause();
  }

  void add_line(std::string_view line) {
    ++graphs;
    buffer.append(line);
    if (buffer.size() >= capacity) cursor_.pause();
  }

 private:
  const Problem& problem_;
  const Automaton& automaton_;
  Cursor& cursor_;
  SmilesWriter writer_;
  std::string seed_code_;

  void write(const Graph& graph) {
    if (format == Format::kPacked) {
      pack(graph, buffer);
    } else {
      const std::size_t line = buffer.size();
      buffer += writer_.write(graph);
      if (format == Format::kSmiles || append_greater_forms(graph))
        buffer += '\n';
      else
        buffer.resize(line);
    }
    if (buffer.size() >= capacity) cursor_.pause();
  }

  // Of the forms of a molecule that meet the bounds, the one with the greatest code stands for it;
  // but the seed outranks all, so that it is the first molecule as it is the first graph.
  // Returns false if this graph is surely not that one.
  bool append_greater_forms(const Graph& graph) {
    const MovableBonds movable = movable_ring_bonds(graph);
    std::string code;
    return KekuleForms(graph, movable, problem_.max_bond_order)
        .for_each_other([&](const Graph& form, AtomSet changed) {
          cursor_.burn(graph.size);
          if (problem_.bounds_paths() && !meets_path_bounds(automaton_, form)) return true;
          if (code.empty()) code = Canonical(graph).code;
          const std::string other = Canonical(form).code;
          if (code == seed_code_ || (other <= code && other != seed_code_)) return true;
          (buffer += '\t') += writer_.write(form);
          return (changed & ~plain_aromatic_atoms(graph, problem_.colours, movable)) != 0;
        });
  }
};

}  // namespace bib2aug
