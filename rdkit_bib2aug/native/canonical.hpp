// A canonical atom order for one connected graph.
// The search needs it only to settle ties, so it is plain rather than fast.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "graph.hpp"

namespace bib2aug {

// Pendent trees are folded into labels first; only the few core atoms left need backtracking.
class Canonical {
 public:
  std::string code;  // equal exactly for isomorphic graphs (and roots)

  explicit Canonical(const Graph& graph, int root = -1) : graph_(graph) {
    fold_trees(root);
    Cells cells{};
    std::vector<int> atoms = core_;
    number_cells(atoms, cells, [&](int a, int b) {
      return (a == root) != (b == root) ? a == root : label_[a] < label_[b];
    });
    individualize(cells);
  }

  std::vector<int> order() const {
    std::vector<int> atoms = best_;
    for (std::size_t i = 0; i < atoms.size(); ++i)
      for (int child : branches(atoms[i], graph_[atoms[i]].adjacent & below_[atoms[i]]))
        atoms.push_back(child);
    return atoms;
  }

 private:
  using Cells = std::array<int, kMaxAtoms>;  // by atom: the first position of its cell

  const Graph& graph_;
  std::array<std::string, kMaxAtoms> label_;
  std::array<AtomSet, kMaxAtoms> below_{};
  AtomSet core_set_ = 0;
  std::vector<int> core_, best_;

  std::vector<int> branches(int atom, AtomSet children) const {
    std::vector<int> sorted;
    for (int child : Members{children}) sorted.push_back(child);
    std::sort(sorted.begin(), sorted.end(), [&](int a, int b) {
      const int order_a = graph_.order(atom, a), order_b = graph_.order(atom, b);
      return order_a != order_b ? order_a < order_b : label_[a] < label_[b];
    });
    return sorted;
  }

  void label(int atom) {
    below_[atom] = graph_[atom].adjacent & ~core_set_;
    label_[atom] = static_cast<char>(graph_[atom].colour);
    for (int child : branches(atom, below_[atom]))
      (label_[atom] += static_cast<char>(graph_.order(atom, child))) += label_[child];
    label_[atom] += '\0';
  }

  void fold_trees(int root) {
    core_set_ = graph_.all();
    while (size_of(core_set_) > 2) {
      AtomSet leaves = 0;
      for (int atom : Members{core_set_})
        if (atom != root && size_of(graph_[atom].adjacent & core_set_) == 1) leaves |= bit(atom);
      if (!leaves) break;
      for (int atom : Members{leaves}) label(atom);
      core_set_ &= ~leaves;
    }
    for (int atom : Members{core_set_}) {
      label(atom);
      core_.push_back(atom);
    }
  }

  template <class Less>
  static int number_cells(std::vector<int>& atoms, Cells& cells, Less less) {
    std::sort(atoms.begin(), atoms.end(), less);
    Cells numbered{};
    int count = 0;
    for (std::size_t i = 0; i < atoms.size(); ++i) {
      const bool starts = i == 0 || less(atoms[i - 1], atoms[i]);
      numbered[atoms[i]] = starts ? static_cast<int>(i) : numbered[atoms[i - 1]];
      count += starts;
    }
    cells = numbered;
    return count;
  }

  // Splits cells by their neighbours until nothing changes; returns the core sorted by cell.
  std::vector<int> refine(Cells& cells) const {
    std::vector<int> atoms = core_;
    std::array<std::uint64_t, kMaxAtoms> around{};
    for (int count = 0, before = -1; count != before && count < static_cast<int>(atoms.size());) {
      for (int atom : atoms) {
        around[atom] = 0;
        for (const Link& link : graph_[atom])
          if (core_set_ & bit(link.atom))
            around[atom] += scramble(cells[link.atom] * 4 + order_of(link.step));
      }
      before = count;
      count = number_cells(atoms, cells, [&](int a, int b) {
        return cells[a] != cells[b] ? cells[a] < cells[b] : around[a] < around[b];
      });
    }
    return atoms;
  }

  void individualize(Cells cells) {
    const std::vector<int> atoms = refine(cells);
    const auto tie = std::adjacent_find(atoms.begin(), atoms.end(),
                                        [&](int a, int b) { return cells[a] == cells[b]; });
    if (tie == atoms.end()) return keep_if_greatest(atoms, cells);
    for (int chosen : atoms) {
      if (cells[chosen] != cells[*tie]) continue;
      Cells split = cells;
      for (int atom : atoms) split[atom] += atom != chosen && cells[atom] == cells[chosen];
      individualize(split);
    }
  }

  void keep_if_greatest(const std::vector<int>& atoms, const Cells& position) {
    std::string candidate;
    for (int atom : atoms) {
      candidate += label_[atom];
      AtomSet earlier = 0;
      for (int other : Members{graph_[atom].adjacent & core_set_}) earlier |= bit(position[other]);
      for (int at : Members{earlier & bits_below(position[atom])})
        (candidate += static_cast<char>(graph_.order(atom, atoms[at]))) += static_cast<char>(at);
      candidate += '\0';
    }
    if (candidate <= code) return;
    code = std::move(candidate);
    best_ = atoms;
  }
};

}  // namespace bib2aug
