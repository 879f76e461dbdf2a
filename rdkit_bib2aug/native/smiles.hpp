// Writes a connected graph as a Kekulé SMILES,
// quickly and in no canonical order.
#pragma once

#include <string_view>

#include "problem.hpp"

namespace bib2aug {

constexpr int kMaxToken = 12;

class SmilesWriter {
 public:
  int offset[kMaxAtoms];  // of each atom's token in the last SMILES

  explicit SmilesWriter(const std::vector<Colour>& colours) : colours_(colours) {}

  // The text is valid until the next call.
  std::string_view write(const Graph& graph) {
    graph_ = &graph;
    seen_ = 0;
    rings_ = 0;
    find_tree(0, 0);
    end_ = text_;
    write_from(0);
    return {text_, static_cast<std::size_t>(end_ - text_)};
  }

 private:
  struct RingBond {
    int opens, closes, order;
  };

  const std::vector<Colour>& colours_;
  const Graph* graph_ = nullptr;
  AtomSet seen_ = 0, children_[kMaxAtoms];
  RingBond ring_bonds_[kMaxRings];
  int rings_ = 0;
  char text_[kMaxAtoms * (kMaxToken + 3) + 3 * kMaxRings], *end_ = text_;

  void find_tree(int atom, AtomSet ancestors_above_parent, AtomSet parent = 0) {
    seen_ |= bit(atom);
    children_[atom] = 0;
    for (const Link& link : (*graph_)[atom]) {
      if (ancestors_above_parent & bit(link.atom)) {
        ring_bonds_[rings_++] = {link.atom, atom, order_of(link.step)};
      } else if (!(seen_ & bit(link.atom))) {
        children_[atom] |= bit(link.atom);
        find_tree(link.atom, ancestors_above_parent | parent, bit(atom));
      }
    }
  }

  void write_bond(int order) {
    if (order > 1) *end_++ = order == 2 ? '=' : '#';
  }

  void write_from(int index) {
    const Atom& atom = (*graph_)[index];
    const Colour& colour = colours_[atom.colour];
    offset[index] = static_cast<int>(end_ - text_);
    for (char letter : colour.tokens[colour.valence - atom.load]) *end_++ = letter;
    for (int ring = 0; ring < rings_; ++ring) {
      const RingBond& bond = ring_bonds_[ring];
      if (bond.opens == index) write_bond(bond.order);
      if (bond.opens == index || bond.closes == index) *end_++ = static_cast<char>('1' + ring);
    }
    AtomSet unwritten = children_[index];
    for (const Link& link : atom) {
      if (!(unwritten & bit(link.atom))) continue;
      unwritten &= ~bit(link.atom);
      if (unwritten) *end_++ = '(';
      write_bond(order_of(link.step));
      write_from(link.atom);
      if (unwritten) *end_++ = ')';
    }
  }
};

}  // namespace bib2aug
