// A coloured multigraph of fixed capacity,
// built and taken apart like a stack.
#pragma once

#include <array>
#include <cstdint>

namespace bib2aug {

constexpr int kMaxAtoms = 64;    // a set of atoms is one word
constexpr int kMaxColours = 21;  // and so is a set of steps
constexpr int kMaxOrder = 3;
constexpr int kMaxSteps = kMaxColours * kMaxOrder;
constexpr int kMaxValence = 12;
constexpr int kMaxRings = 8;

using AtomSet = std::uint64_t;
using StepSet = std::uint64_t;

constexpr std::uint64_t bit(int index) { return std::uint64_t{1} << index; }
constexpr std::uint64_t bits_below(int index) { return index >= 64 ? ~0ULL : bit(index) - 1; }
inline int lowest(std::uint64_t set) { return __builtin_ctzll(set); }

// Spelled out, since the builtin is a library call unless the build targets newer processors.
constexpr int size_of(std::uint64_t set) {
  set -= set >> 1 & 0x5555555555555555;
  set = (set & 0x3333333333333333) + (set >> 2 & 0x3333333333333333);
  return static_cast<int>(((set + (set >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56);
}

// For conditions that are too erratic to branch on.
template <class... Conditions>
constexpr bool all_hold(Conditions... conditions) {
  return (conditions & ...);
}

// Lets a range-for run over the members of a set, lowest first.
struct Members {
  std::uint64_t rest;
  Members begin() const { return *this; }
  Members end() const { return {0}; }
  bool operator!=(const Members&) const { return rest != 0; }
  void operator++() { rest &= rest - 1; }
  int operator*() const { return lowest(rest); }
};

constexpr std::uint64_t scramble(std::uint64_t value) {
  value = (value ^ (value >> 31)) * 0x9E3779B97F4A7C15ULL;
  value = (value ^ (value >> 29)) * 0xD6E8FEB86659FD93ULL;
  return value ^ (value >> 32);
}

// A step is a bond order together with the colour it leads to.
constexpr int step_of(int colour, int order) { return colour * kMaxOrder + order - 1; }
constexpr int colour_of(int step) { return step / kMaxOrder; }
constexpr int order_of(int step) { return step % kMaxOrder + 1; }

// The steps that need no more than so much valence.
constexpr StepSet steps_within(int spare) {
  constexpr StepSet kSingle = 0x1249249249249249;
  return kSingle * bits_below(spare < kMaxOrder ? spare : kMaxOrder);
}

// An atom's star is the sum of these over its bonds, so stars sort by degree first.
constexpr auto kStarWeight = [] {
  std::array<std::uint64_t, kMaxSteps> weights{};
  for (int step = 0; step < kMaxSteps; ++step)
    weights[step] = bit(59) + order_of(step) * bit(52) + (scramble(step + 1) >> 22 << 6);
  return weights;
}();

struct Link {
  std::int16_t atom;
  std::int16_t step;
};

struct Atom {
  int colour;
  int degree;
  int load;  // sum of bond orders
  AtomSet adjacent;
  std::uint64_t star;
  Link links[kMaxValence];

  const Link* begin() const { return links; }
  const Link* end() const { return links + degree; }
};

struct Graph {
  int size = 0;
  Atom atoms[kMaxAtoms];
  std::uint8_t step_between[kMaxAtoms][kMaxAtoms];  // has a meaning only for bonded atoms

  const Atom& operator[](int atom) const { return atoms[atom]; }
  AtomSet all() const { return bits_below(size); }

  int add_atom(int colour) {
    Atom& atom = atoms[size];
    atom.colour = colour;
    atom.degree = atom.load = 0;
    atom.adjacent = atom.star = 0;
    return size++;
  }

  void add_bond(int a, int b, int order) {
    link(a, b, order);
    link(b, a, order);
  }

  // The bond must be the newest at both of its ends.
  void remove_bond(int a, int b, int order) {
    unlink(a, b, order);
    unlink(b, a, order);
  }

  void add_leaf(int parent, int colour, int order) { add_bond(parent, add_atom(colour), order); }
  void remove_leaf(int parent, int order) { unlink(parent, --size, order); }

  int order(int a, int b) const {
    return atoms[a].adjacent & bit(b) ? order_of(step_between[a][b]) : 0;
  }

  AtomSet neighbours(AtomSet set) const {
    AtomSet found = 0;
    for (int atom : Members{set}) found |= atoms[atom].adjacent;
    return found;
  }

  // Atoms in the smallest ring through the bond a-b; 0 if it is in none.
  int smallest_ring(int a, int b) const {
    AtomSet layer = atoms[a].adjacent & ~bit(b), seen = layer | bit(a);
    for (int ring = 3; layer; ++ring) {
      layer = neighbours(layer) & ~seen;
      if (layer & bit(b)) return ring;
      seen |= layer;
    }
    return 0;
  }

 private:
  void link(int from, int to, int order) {
    Atom& atom = atoms[from];
    const int step = step_of(atoms[to].colour, order);
    atom.links[atom.degree++] = {static_cast<std::int16_t>(to), static_cast<std::int16_t>(step)};
    step_between[from][to] = static_cast<std::uint8_t>(step);
    atom.load += order;
    atom.adjacent |= bit(to);
    atom.star += kStarWeight[step];
  }

  void unlink(int from, int to, int order) {
    Atom& atom = atoms[from];
    atom.star -= kStarWeight[atom.links[--atom.degree].step];
    atom.load -= order;
    atom.adjacent &= ~bit(to);
  }
};

}  // namespace bib2aug
