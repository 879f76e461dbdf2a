// The rings of a growing graph, held against the topologies and ring sizes wanted.
// Each atom hangs from a parent, and each other bond closes one ring over that tree.
#pragma once

#include "problem.hpp"

namespace bib2aug {

class Rings {
 public:
  explicit Rings(const Problem& problem)
      : counts_(problem.ring_counts),
        sizes_(problem.ring_sizes),
        most_(problem.max_rings()),
        limit_(most_),
        biblock_(problem.biblock),
        monoblock_(problem.monoblock) {}

  void attach(int parent, int leaf) { lineage_[leaf] = lineage_[parent] | bit(leaf); }

  void close(int a, int b) {
    if (count_ == 1) fused_ = would_fuse(a, b);
    if (count_++ == 0) first_ring_ = lineage_[a] ^ lineage_[b];
  }

  void reopen() { --count_; }

  // While sealed, no further ring may be closed.
  void seal() { limit_ = count_; }
  void unseal() { limit_ = most_; }

  int left() const { return limit_ - count_; }
  int needed() const { return lowest(counts_ >> count_); }
  bool may_close() const { return count_ < limit_; }
  bool may_close(int a, int b) const {
    return most_ != 2 || count_ != 1 || (would_fuse(a, b) ? monoblock_ : biblock_);
  }
  bool are_wanted() const {
    return counts_ >> count_ & 1 && (count_ != 2 || (fused_ ? monoblock_ : biblock_));
  }

  // Whether these open atoms and so many new ones suffice for the rings still needed.
  bool can_be_closed(AtomSet open, int atoms_left) const {
    const int rings = needed();
    if (!rings || atoms_left > rings + 2) return true;
    const int ends = size_of(open) + atoms_left;
    if (most_ != 2 || monoblock_ || (rings == 1 && count_ == 0))
      return ends * (ends - 1) / 2 >= atoms_left + rings;
    // Each ring of a bi-block takes two ends, with no bond of the other ring between them.
    if (rings == 2) return ends >= 4 + (size_of(open) == 1);
    if (atoms_left >= 2) return true;
    for (int atom : Members{open})
      for (int other : Members{open & (bit(atom) - 1)})
        if (!would_fuse(atom, other)) return true;
    return false;
  }

  // Judges the smallest ring through a new bond. A later ring can split it, but never enlarge it.
  // Past three rings, ring perception may not report that very ring, so none is judged final.
  bool size_may_stand(const Graph& graph, int a, int b) const {
    if (!~sizes_) return true;
    const int size = graph.smallest_ring(a, b);
    const bool is_final = (count_ == most_ && most_ <= 3) || (most_ == 2 && !monoblock_);
    return sizes_ & (is_final ? bit(size - 1) : bits_below(size));
  }

 private:
  unsigned counts_;
  std::uint64_t sizes_;
  int most_, limit_;
  bool biblock_, monoblock_;
  // Sets of tree bonds, each bond named by its atom further from the root.
  AtomSet lineage_[kMaxAtoms] = {};  // between an atom and the root
  AtomSet first_ring_ = 0;
  int count_ = 0;
  bool fused_ = false;  // whether the second ring shares a bond with the first

  bool would_fuse(int a, int b) const { return (lineage_[a] ^ lineage_[b]) & first_ring_; }
};

}  // namespace bib2aug
