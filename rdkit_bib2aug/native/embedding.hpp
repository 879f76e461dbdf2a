// Whether a partial graph can still grow into one given graph.
// This steers the search to the seed, whose position then goes first.
#pragma once

#include "graph.hpp"

namespace bib2aug {

class Embedding {
 public:
  // By atom of the partial graph: the atoms of the target that it may stand for.
  std::array<AtomSet, kMaxAtoms> allowed;

  Embedding(const Graph& partial, AtomSet open, const Graph& target)
      : partial_(partial), open_(open), target_(target) {
    allowed.fill(target.all());
  }

  // Atoms that are not joined to the first do not count.
  bool exists(AtomSet mapped = 0, AtomSet beside = 1, AtomSet taken = 0) {
    if (!beside) return true;
    const int index = lowest(beside);
    const AtomSet adjacent = partial_[index].adjacent, now_mapped = mapped | bit(index);
    const AtomSet places = index ? target_[image_[lowest(adjacent & mapped)]].adjacent : ~0ULL;
    bool tried_leaf = false;
    for (int place : Members{places & allowed[index] & ~taken}) {
      if (!fits(index, place, mapped)) continue;
      // Leaves that fit one atom are interchangeable, and trying each would take exponential time.
      const bool leaf = index && target_[place].degree == 1;
      if (leaf && tried_leaf) continue;
      tried_leaf |= leaf;
      image_[index] = place;
      if (exists(now_mapped, (beside | adjacent) & ~now_mapped, taken | bit(place))) return true;
    }
    return false;
  }

 private:
  const Graph& partial_;
  AtomSet open_;
  const Graph& target_;
  int image_[kMaxAtoms];

  bool fits(int index, int place, AtomSet mapped) const {
    const Atom& atom = partial_[index];
    if (atom.colour != target_[place].colour) return false;
    if (!(open_ & bit(index)) && atom.star != target_[place].star) return false;
    for (int earlier : Members{atom.adjacent & mapped})
      if (target_.order(place, image_[earlier]) != partial_.order(index, earlier)) return false;
    return true;
  }
};

}  // namespace bib2aug
