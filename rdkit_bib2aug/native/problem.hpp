// What is asked of the search:
// the bounds, with colours and paths as plain numbers.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "graph.hpp"

namespace bib2aug {

// Larger than any count of paths, yet safe to multiply by a valence.
constexpr int kUnbounded = 1 << 24;

struct Colour {
  int valence;
  int lower, upper;                 // number of atoms
  std::vector<std::string> tokens;  // SMILES of the atom, by its number of hydrogens
  bool benzenoid;                   // an alternating six-ring of such atoms is always aromatic
};

// colour, order, colour, ..., colour
using Word = std::vector<int>;

struct ListedPath {
  Word word;
  int lower, upper;  // counted once from each end
};

struct Problem {
  std::vector<Colour> colours;
  std::vector<ListedPath> paths;
  bool ban_long = false;  // unlisted paths are banned above the cutoff, not up to it
  int cutoff = 0;
  int max_bond_order = kMaxOrder;
  unsigned ring_counts = 1;               // bit r: r rings are allowed
  bool biblock = true, monoblock = true;  // which kinds of two-ring graph are
  std::uint64_t ring_sizes = ~0ULL;       // bit s - 1: rings of s atoms are allowed
  int min_hydrogens = 0, max_hydrogens = kUnbounded;
  std::optional<Graph> seed;  // the search starts here and works outwards

  int colour_count() const { return static_cast<int>(colours.size()); }
  int fewest_atoms() const { return sum_over_colours(&Colour::lower); }
  int most_atoms() const { return sum_over_colours(&Colour::upper); }
  int min_rings() const { return lowest(ring_counts); }
  int max_rings() const { return 31 - __builtin_clz(ring_counts); }
  bool bounds_paths() const { return !paths.empty() || ban_long || cutoff > 0; }
  bool allows_hydrogens(int count) const {
    return count >= min_hydrogens && count <= max_hydrogens;
  }
  int hydrogens(const Atom& atom) const { return colours[atom.colour].valence - atom.load; }

  int sum_over_colours(int Colour::* number) const {
    int sum = 0;
    for (const Colour& colour : colours) sum += colour.*number;
    return sum;
  }
};

}  // namespace bib2aug
