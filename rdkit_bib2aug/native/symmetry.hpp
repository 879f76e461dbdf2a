// The symmetries of a partial graph, as permutations of its open atoms.
// Equivalent atoms get their bonds in one round, and only the greatest such round is kept.
#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <stdexcept>
#include <tuple>
#include <vector>

#include "graph.hpp"

namespace bib2aug {

constexpr int kMaxSymmetries = 1 << 18;

struct TooSymmetric : std::runtime_error {
  TooSymmetric() : std::runtime_error("too many symmetries") {}
};

using Permutation = std::array<std::uint8_t, kMaxAtoms>;

constexpr Permutation kIdentity = [] {
  Permutation identity{};
  for (int atom = 0; atom < kMaxAtoms; ++atom) identity[atom] = static_cast<std::uint8_t>(atom);
  return identity;
}();

// A range of the stack of permutations. The identity is left out.
struct Group {
  int first = 0, last = 0;
  bool trivial() const { return first == last; }
};

// The atoms of one orbit receiving their bonds.
struct Round {
  Group group;      // of the graph before the round
  AtomSet orbit;    // the atoms that receive bonds
  AtomSet open;     // the atoms open before the round
  int first_fresh;  // atoms from this one on were added in the round
};

inline bool are_twins(const Atom& a, const Atom& b) {
  return a.colour == b.colour && a.degree == b.degree &&
         std::equal(a.begin(), a.end(), b.begin(),
                    [](Link x, Link y) { return x.atom == y.atom && x.step == y.step; });
}

class Symmetry {
 public:
  // The orbit of the oldest atom that the group moves.
  AtomSet first_orbit(Group group, AtomSet open) const {
    for (int atom : Members{open}) {
      AtomSet orbit = bit(atom);
      for (int i = group.first; i < group.last; ++i) orbit |= bit(stack_[i][atom]);
      if (orbit != bit(atom)) return orbit;
    }
    return 0;
  }

  // False if the stars of the atoms done so far already show an equivalent round to be greater.
  bool may_be_greatest(const Graph& graph, const Round& round, AtomSet done) const {
    for (int i = round.group.first; i < round.group.last; ++i)
      if (compare_stars(graph, stack_[i], done) > 0) return false;
    return true;
  }

  // At the end of a round: false if an equivalent round is greater, else the new graph's group.
  bool settle(const Graph& graph, const Round& round, AtomSet open, Group& group) {
    group = {round.group.last, round.group.last};
    if (!round.group.trivial() && !keep_fixing(graph, round, open, group)) return false;
    const AtomSet fresh = open & ~round.open;
    if (fresh & fresh << 1) add_twin_swaps(graph, fresh, group);
    return true;
  }

 private:
  // How one atom is bonded to the orbit. Fresh atoms have no identity beyond their colour.
  struct Contact {
    int identity;
    AtomSet odd_orders, high_orders;
    std::uint8_t atom;

    auto key() const { return std::tie(identity, odd_orders, high_orders); }
    bool operator==(const Contact& other) const { return key() == other.key(); }
    bool operator<(const Contact& other) const { return key() < other.key(); }
  };
  using Contacts = std::array<Contact, kMaxAtoms>;

  std::vector<Permutation> stack_;

  // Collects the symmetries that map the round to itself, extended to its fresh atoms.
  bool keep_fixing(const Graph& graph, const Round& round, AtomSet open, Group& group) {
    Contacts ours, theirs;
    int count = -1;
    for (int i = round.group.first; i < round.group.last; ++i) {
      const int ahead = compare_stars(graph, stack_[i], round.orbit);
      if (ahead > 0) return false;
      if (ahead < 0) continue;
      if (count < 0) count = list_contacts(graph, round, kIdentity, ours);
      list_contacts(graph, round, stack_[i], theirs);
      const auto differ = std::mismatch(ours.begin(), ours.begin() + count, theirs.begin());
      if (differ.first != ours.begin() + count) {
        if (*differ.first < *differ.second) return false;
        continue;
      }
      Permutation kept = kIdentity;
      for (int atom : Members{open & round.open}) kept[atom] = stack_[i][atom];
      for (int k = 0; k < count; ++k)
        if (open & ~round.open & bit(theirs[k].atom)) kept[theirs[k].atom] = ours[k].atom;
      if (kept != kIdentity) push(group, kept);
    }
    if (group.last - group.first > 1) drop_repeats(group);
    return true;
  }

  // The sign of (stars moved by the permutation) - (stars), as far as both are known.
  static int compare_stars(const Graph& graph, const Permutation& image, AtomSet done) {
    for (int atom : Members{done}) {
      if (!(done & bit(image[atom]))) break;
      const std::uint64_t ours = graph[atom].star, theirs = graph[image[atom]].star;
      if (ours != theirs) return theirs > ours ? 1 : -1;
    }
    return 0;
  }

  static int list_contacts(const Graph& graph, const Round& round, const Permutation& image,
                           Contacts& contacts) {
    int count = 0;
    const AtomSet touchable = round.open | ~bits_below(round.first_fresh);
    for (int atom : Members{graph.neighbours(round.orbit) & touchable}) {
      Contact& contact = contacts[count++];
      contact = {atom < round.first_fresh ? image[atom] : kMaxAtoms + graph[atom].colour, 0, 0,
                 static_cast<std::uint8_t>(atom)};
      for (const Link& link : graph[atom]) {
        if (!(round.orbit & bit(link.atom))) continue;
        if (order_of(link.step) & 1) contact.odd_orders |= bit(image[link.atom]);
        if (order_of(link.step) & 2) contact.high_orders |= bit(image[link.atom]);
      }
    }
    // Twins stay in order, so that equal actions on the open atoms give equal permutations.
    std::sort(contacts.begin(), contacts.begin() + count,
              [](const Contact& a, const Contact& b) { return a == b ? a.atom < b.atom : a < b; });
    return count;
  }

  void push(Group& group, const Permutation& permutation) {
    if (group.last - group.first >= kMaxSymmetries) throw TooSymmetric();
    if (static_cast<std::size_t>(group.last) == stack_.size()) stack_.emplace_back();
    stack_[group.last++] = permutation;
  }

  void drop_repeats(Group& group) {
    const auto first = stack_.begin() + group.first, last = stack_.begin() + group.last;
    std::sort(first, last);
    group.last = static_cast<int>(std::unique(first, last) - stack_.begin());
  }

  // Multiplies the group by every permutation of twins, which are always numbered in a row.
  void add_twin_swaps(const Graph& graph, AtomSet fresh, Group& group) {
    int eldest = 0;
    for (int atom : Members{fresh}) {
      if (!(fresh & bit(atom - 1)) || !are_twins(graph[atom - 1], graph[atom])) eldest = atom;
      const int last = group.last;
      for (int twin = eldest; twin < atom; ++twin)
        for (int i = group.first - 1; i < last; ++i) {
          Permutation swapped = i < group.first ? kIdentity : stack_[i];
          std::swap(swapped[twin], swapped[atom]);
          push(group, swapped);
        }
    }
  }
};

}  // namespace bib2aug
