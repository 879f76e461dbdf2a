// The last stage when no path is bounded. Colours and bond orders then prune nothing,
// so only bare skeletons are grown, and each is painted in every distinct way.
#pragma once

#include <algorithm>
#include <numeric>
#include <string>
#include <unordered_map>
#include <vector>

#include "output.hpp"
#include "symmetry.hpp"

namespace bib2aug {

// Up to this size a skeleton's symmetries can be listed, and its paintings counted in a word.
constexpr int kMaxPaintedAtoms = 18;

// The problem of the bare skeletons, if painting pays: most skeletons must suit the atoms.
inline std::optional<Problem> skeleton_problem(const Problem& problem) {
  int atoms = 0, top_valence = 0, top_atoms = 0, valences = 0;
  for (const Colour& colour : problem.colours) {
    if (colour.lower != colour.upper) return std::nullopt;
    atoms += colour.upper;
    valences += colour.upper * colour.valence;
    top_valence = std::max(top_valence, colour.valence);
  }
  for (const Colour& colour : problem.colours)
    if (colour.valence == top_valence) top_atoms += colour.upper;
  const int unsaturation = (valences - problem.max_hydrogens) / 2 - atoms + 1;
  if (4 * unsaturation > 3 * atoms || problem.bounds_paths() || problem.seed ||
      atoms > kMaxPaintedAtoms || 2 * top_atoms < atoms)
    return std::nullopt;
  Problem bare = problem;
  bare.colours = {{top_valence, atoms, atoms, {}, false}};
  bare.max_bond_order = 1;
  bare.min_hydrogens += atoms * top_valence - valences;
  bare.max_hydrogens = kUnbounded;
  return bare;
}

class Painting {
 public:
  Painting(const Problem& problem, Cursor& cursor, Output& output)
      : problem_(problem), cursor_(cursor), output_(output), writer_(problem.colours) {
    for (int colour = 0; colour < problem.colour_count(); ++colour) {
      const Colour& kind = problem.colours[colour];
      if (kind.upper) palette_.push_back(colour);
      valences_ += kind.upper * kind.valence;
      for (int load = 0; load <= kind.valence; ++load) can_carry_[load] += kind.upper;
      for (const std::string& token : kind.tokens) one_letter_ &= token.size() == 1;
    }
    // Low valences choose first, which leaves no dead end; the last colour fills what is left.
    std::stable_sort(palette_.begin(), palette_.end(), [&](int a, int b) {
      const Colour &x = problem.colours[a], &y = problem.colours[b];
      return std::tie(x.valence, x.upper) < std::tie(y.valence, y.upper);
    });
    groups_.resize(palette_.size() + 1);
  }

  void paint(const Graph& skeleton) {
    skeleton_ = &skeleton;
    bonds_.clear();
    std::fill(std::begin(loaded_), std::end(loaded_), 0);
    for (int a = 0; a < skeleton.size; ++a) {
      for (int load = 0; load <= skeleton[a].degree; ++load) loaded_[load] |= bit(a);
      load_[a] = skeleton[a].degree;
      for (int b : Members{skeleton[a].adjacent & bits_below(a)}) {
        bonds_.push_back({a, b});
        order_[a][b] = order_[b][a] = 1;
      }
    }
    for (int load = 0; load <= kMaxValence; ++load)
      if (size_of(loaded_[load]) > can_carry_[load]) return;
    symmetries_.clear();
    Permutation image = kIdentity;
    find_symmetries(image, 0, 0);
    raise_bonds(0, valences_ - 2 * static_cast<int>(bonds_.size()));
  }

 private:
  struct Bond {
    int a, b;
  };
  using Subgroup = std::vector<const Permutation*>;

  const Problem& problem_;
  Cursor& cursor_;
  Output& output_;
  SmilesWriter writer_;
  std::vector<int> palette_;
  int valences_ = 0;
  int can_carry_[kMaxValence + 2] = {};  // by load: the atoms with at least that valence
  bool one_letter_ = true;

  const Graph* skeleton_ = nullptr;
  std::vector<Bond> bonds_;
  std::vector<Permutation> symmetries_;  // the identity is left out
  std::vector<Subgroup> groups_;         // by place in the palette: what fixes the painting so far
  int order_[kMaxPaintedAtoms][kMaxPaintedAtoms] = {};
  int load_[kMaxPaintedAtoms] = {}, colour_[kMaxPaintedAtoms] = {};
  AtomSet loaded_[kMaxValence + 2] = {};  // by load: the atoms that carry at least that
  std::string line_;                      // the SMILES, when it can be patched letter by letter
  std::unordered_map<std::string, std::uint64_t> fixed_colourings_;

  void find_symmetries(Permutation& image, int atom, AtomSet taken) {
    const Graph& graph = *skeleton_;
    if (atom == graph.size) {
      if (image != kIdentity) symmetries_.push_back(image);
      return;
    }
    AtomSet wanted = 0;
    for (int earlier : Members{graph[atom].adjacent & bits_below(atom)})
      wanted |= bit(image[earlier]);
    for (int place : Members{(atom ? graph[lowest(wanted)].adjacent : graph.all()) & ~taken}) {
      if (graph[place].degree != graph[atom].degree || (graph[place].adjacent & taken) != wanted)
        continue;
      image[atom] = static_cast<std::uint8_t>(place);
      find_symmetries(image, atom + 1, taken | bit(place));
    }
  }

  void raise_bonds(int first, int hydrogens) {
    if (hydrogens >= problem_.min_hydrogens && hydrogens <= problem_.max_hydrogens)
      cursor_.visit(0, [&] { return bonds_are_greatest(); }, [&] { colour_atoms(); });
    if (hydrogens - 2 < problem_.min_hydrogens) return;
    for (int index = first; index < static_cast<int>(bonds_.size()); ++index) {
      const auto [a, b] = bonds_[index];
      if (order_[a][b] == problem_.max_bond_order) continue;
      order_[b][a] = ++order_[a][b];
      loaded_[++load_[a]] |= bit(a);
      loaded_[++load_[b]] |= bit(b);
      if (size_of(loaded_[load_[a]]) <= can_carry_[load_[a]] &&
          size_of(loaded_[load_[b]]) <= can_carry_[load_[b]])
        cursor_.visit(index + 1, [&] { raise_bonds(index, hydrogens - 2); });
      loaded_[load_[a]--] &= ~bit(a);
      loaded_[load_[b]--] &= ~bit(b);
      order_[b][a] = --order_[a][b];
    }
  }

  bool bonds_are_greatest() {
    groups_[0].clear();
    cursor_.burn(static_cast<int>(symmetries_.size()));
    for (const Permutation& image : symmetries_) {
      int ahead = 0;
      for (auto bond = bonds_.begin(); bond != bonds_.end() && !ahead; ++bond)
        ahead = order_[image[bond->a]][image[bond->b]] - order_[bond->a][bond->b];
      if (ahead > 0) return false;
      if (ahead == 0) groups_[0].push_back(&image);
    }
    return true;
  }

  void colour_atoms() {
    if (output_.format == Format::kCount && cursor_.owns_subtree()) {
      // Burnside's lemma: the distinct colourings are the mean number that a symmetry fixes.
      std::uint64_t sum = count_fixed(kIdentity);
      for (const Permutation* image : groups_[0]) sum += count_fixed(*image);
      return output_.add_count(sum / (groups_[0].size() + 1));
    }
    std::fill(std::begin(colour_), std::end(colour_), palette_.back());
    line_.clear();
    if (output_.format == Format::kSmiles && one_letter_)
      (line_ = writer_.write(painted())) += '\n';
    begin_colour(0, skeleton_->all());
  }

  void begin_colour(int place, AtomSet blank) {
    if (place + 1 == static_cast<int>(palette_.size()))
      return line_.empty() ? output_.add(painted()) : output_.add_line(line_);
    const Colour& colour = problem_.colours[palette_[place]];
    choose_atoms(place, blank, blank & ~loaded_[colour.valence + 1], 0, colour.upper);
  }

  void choose_atoms(int place, AtomSet blank, AtomSet choices, AtomSet chosen, int wanted) {
    for (int atom : Members{choices}) {
      choices &= ~bit(atom);
      const AtomSet with = chosen | bit(atom);
      cursor_.visit(
          atom, [&] { return wanted > 1 ? choices != 0 : choice_is_greatest(place, with); },
          [&] {
            set_colour(atom, palette_[place]);
            if (wanted > 1)
              choose_atoms(place, blank, choices, with, wanted - 1);
            else
              begin_colour(place + 1, blank & ~with);
            set_colour(atom, palette_.back());
          });
    }
  }

  bool choice_is_greatest(int place, AtomSet chosen) {
    groups_[place + 1].clear();
    cursor_.burn(static_cast<int>(groups_[place].size()));
    for (const Permutation* image : groups_[place]) {
      AtomSet moved = 0;
      for (int atom : Members{chosen}) moved |= bit((*image)[atom]);
      if (moved > chosen) return false;
      if (moved == chosen) groups_[place + 1].push_back(image);
    }
    return true;
  }

  void set_colour(int atom, int colour) {
    colour_[atom] = colour;
    if (!line_.empty()) line_[writer_.offset[atom]] = problem_.colours[colour].tokens[0][0];
  }

  Graph painted() const {
    Graph graph;
    for (int atom = 0; atom < skeleton_->size; ++atom) graph.add_atom(colour_[atom]);
    for (const auto [a, b] : bonds_) graph.add_bond(a, b, order_[a][b]);
    return graph;
  }

  // A fixed colouring gives each cycle of the permutation one colour, so only the cycles' lengths
  // and loads matter, and few such lists ever occur.
  std::uint64_t count_fixed(const Permutation& image) {
    std::string cycles;
    for (AtomSet rest = skeleton_->all(); rest;) {
      const int first = lowest(rest);
      int length = 0;
      for (int atom = first; rest & bit(atom); atom = image[atom], ++length) rest &= ~bit(atom);
      cycles += static_cast<char>(load_[first] * kMaxPaintedAtoms + length - 1);
    }
    std::sort(cycles.begin(), cycles.end());
    for (int colour : palette_) cycles += static_cast<char>(problem_.colours[colour].upper);
    return count_ways(cycles);
  }

  // The state is a list of cycles followed by the number of atoms left of each colour.
  std::uint64_t count_ways(const std::string& state) {
    if (state.size() == palette_.size()) return 1;
    const auto known = fixed_colourings_.find(state);
    if (known != fixed_colourings_.end()) return known->second;
    const int cycle = static_cast<unsigned char>(state[0]);
    const int load = cycle / kMaxPaintedAtoms, length = cycle % kMaxPaintedAtoms + 1;
    std::uint64_t ways = 0;
    for (std::size_t place = 0; place < palette_.size(); ++place) {
      std::string rest = state.substr(1);
      char& left = rest[rest.size() - palette_.size() + place];
      if (left < length || problem_.colours[palette_[place]].valence < load) continue;
      left = static_cast<char>(left - length);
      ways += count_ways(rest);
    }
    if (fixed_colourings_.size() > 100'000) fixed_colourings_.clear();
    return fixed_colourings_[state] = ways;
  }
};

}  // namespace bib2aug
