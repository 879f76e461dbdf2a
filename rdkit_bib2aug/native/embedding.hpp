// Whether a partial graph can still grow into one given graph.
// This steers the search to the seed, whose position then goes first.
#pragma once

#include "graph.hpp"

namespace bib2aug {

class Embedding {
 public:
  Embedding(const Graph& partial, AtomSet open, const Graph& target)
      : partial_(partial), open_(open), target_(target) {}

  bool exists(int index = 0, AtomSet taken = 0) {
    if (index == partial_.size) return true;
    const Atom& atom = partial_[index];
    const AtomSet places = index ? target_[image_[atom.links[0].atom]].adjacent : target_.all();
    bool tried_leaf = false;
    for (int place : Members{places & ~taken}) {
      if (!fits(index, place)) continue;
      // Leaves that fit one atom are interchangeable, and trying each would take exponential time.
      const bool leaf = index && target_[place].degree == 1;
      if (leaf && tried_leaf) continue;
      tried_leaf |= leaf;
      image_[index] = place;
      if (exists(index + 1, taken | bit(place))) return true;
    }
    return false;
  }

 private:
  const Graph& partial_;
  AtomSet open_;
  const Graph& target_;
  int image_[kMaxAtoms];

  bool fits(int index, int place) const {
    const Atom& atom = partial_[index];
    if (atom.colour != target_[place].colour) return false;
    if (!(open_ & bit(index)) && atom.star != target_[place].star) return false;
    for (int earlier : Members{atom.adjacent & bits_below(index)})
      if (target_.order(place, image_[earlier]) != partial_.order(index, earlier)) return false;
    return true;
  }
};

}  // namespace bib2aug
