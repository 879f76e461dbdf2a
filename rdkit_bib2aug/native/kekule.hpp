// Kekulé forms: the graphs that share a skeleton and its hydrogens
// and differ only in the orders of ring bonds.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "problem.hpp"

namespace bib2aug {

// By atom: the neighbours to which its bond may change order.
using MovableBonds = std::array<AtomSet, kMaxAtoms>;

// Ring bonds between atoms that each have a multiple bond; no other can change order.
inline MovableBonds movable_ring_bonds(const Graph& graph) {
  AtomSet unsaturated = 0;
  for (int atom = 0; atom < graph.size; ++atom)
    if (graph[atom].load > graph[atom].degree) unsaturated |= bit(atom);
  for (AtomSet before = 0; before != unsaturated;) {
    before = unsaturated;
    for (int atom : Members{before})
      if (size_of(graph[atom].adjacent & unsaturated) < 2) unsaturated &= ~bit(atom);
  }
  MovableBonds movable{};
  for (int a : Members{unsaturated})
    for (int b : Members{graph[a].adjacent & unsaturated & bits_below(a)})
      if (graph.smallest_ring(a, b)) {
        movable[a] |= bit(b);
        movable[b] |= bit(a);
      }
  return movable;
}

// The atoms of lone six-rings that RDKit is sure to call aromatic if their bonds alternate.
inline AtomSet plain_aromatic_atoms(const Graph& graph, const std::vector<Colour>& colours,
                                    const MovableBonds& movable) {
  AtomSet plain = 0, found = 0;
  for (int index = 0; index < graph.size; ++index) {
    const Atom& atom = graph[index];
    if (!colours[atom.colour].benzenoid || size_of(movable[index]) != 2 ||
        atom.load != atom.degree + 1)
      continue;
    const AtomSet outside = atom.adjacent & ~movable[index];
    if (!outside ||
        (graph.order(index, lowest(outside)) == 1 && !graph.smallest_ring(index, lowest(outside))))
      plain |= bit(index);
  }
  for (int atom : Members{plain}) {
    AtomSet ring = bit(atom);
    for (int hop = 0; hop < 4; ++hop)
      for (int member : Members{ring}) ring |= movable[member];
    if (size_of(ring) == 6 && !(ring & ~plain)) found |= ring;
  }
  return found;
}

class KekuleForms {
 public:
  KekuleForms(const Graph& graph, const MovableBonds& movable, int max_order)
      : graph_(graph), max_order_(max_order) {
    for (int a = 0; a < graph.size; ++a)
      for (int b : Members{movable[a] & bits_below(a)}) {
        const int order = graph.order(a, b);
        last_bond_[a] = last_bond_[b] = static_cast<int>(bonds_.size());
        bonds_.push_back({a, b, order, order});
        owed_[a] += order - 1;
        owed_[b] += order - 1;
      }
  }

  // Calls visit(form, changed atoms) for each form but the given one, while it returns true.
  template <class Visit>
  bool for_each_other(Visit&& visit, int index = 0, AtomSet changed = 0) {
    if (index == static_cast<int>(bonds_.size())) return !changed || visit(form(), changed);
    Bond& bond = bonds_[index];
    const int most = std::min({max_order_ - 1, owed_[bond.a], owed_[bond.b]});
    const auto settled = [&](int atom) { return last_bond_[atom] != index || owed_[atom] == 0; };
    bool go_on = true;
    for (int extra = 0; extra <= most && go_on; ++extra) {
      bond.order = extra + 1;
      owed_[bond.a] -= extra;
      owed_[bond.b] -= extra;
      const AtomSet ends = bond.order == bond.given ? 0 : bit(bond.a) | bit(bond.b);
      if (settled(bond.a) && settled(bond.b))
        go_on = for_each_other(visit, index + 1, changed | ends);
      owed_[bond.a] += extra;
      owed_[bond.b] += extra;
    }
    return go_on;
  }

 private:
  struct Bond {
    int a, b, given, order;
  };

  const Graph& graph_;
  int max_order_;
  std::vector<Bond> bonds_;
  int owed_[kMaxAtoms] = {}, last_bond_[kMaxAtoms] = {};

  Graph form() const {
    Graph form;
    auto moved = bonds_.begin();
    for (int a = 0; a < graph_.size; ++a) {
      form.add_atom(graph_[a].colour);
      for (int b : Members{graph_[a].adjacent & bits_below(a)}) {
        const bool is_moved = moved != bonds_.end() && moved->a == a && moved->b == b;
        form.add_bond(a, b, is_moved ? moved++->order : graph_.order(a, b));
      }
    }
    return form;
  }
};

}  // namespace bib2aug
