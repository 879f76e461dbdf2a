// Assembly reaches a graph once for each way to number it: by the choice of a root among like
// atoms, and by the order of like neighbours. Only the least numbering is kept.
#pragma once

#include "kit.hpp"

namespace bib2aug {

// Numbers the graph anew as assembly would have, and compares the two socket by socket.
class Numbering {
 public:
  explicit Numbering(const Bench& bench) : bench_(bench) {}

  bool is_least() {
    for (int root = 0; root < bench_.size && bench_[root].eldest == 0; ++root) {
      old_[0] = root, new_[root] = 0;
      const Progress start{bit(root), bit(0), bit(0), root == 0};
      if (go_on(start, 0, 0) == Outcome::kLess) return false;
    }
    return true;
  }

 private:
  enum class Outcome { kLess, kEqual, kNeither };

  struct Progress {
    AtomSet seen;            // by old number
    AtomSet given, waiting;  // by new number
    bool unchanged;          // whether every atom so far has kept its number
  };

  const Bench& bench_;
  int old_[kMaxAtoms], new_[kMaxAtoms];

  Outcome go_on(Progress progress, int atom, int socket) {
    for (;; atom = lowest(progress.waiting), socket = 0) {
      for (; socket < bench_[atom].socket_count; ++socket) {
        const AtomSet partners = bench_[old_[atom]].partners[socket];
        while (const AtomSet unseen = partners & ~progress.seen) {
          const int first = lowest(unseen), eldest = bench_[first].eldest;
          const int number = eldest + lowest(~progress.given >> eldest);
          // Like leaves are interchangeable, so one order of them will do.
          if (!bench_[first].ball->is_leaf())
            for (int twin : Members{unseen & (unseen - 1)}) {
              if (bench_[twin].eldest != eldest) break;
              const Outcome outcome = go_on(give(progress, twin, number), atom, socket);
              // A symmetry shows that nothing is new between here and the old numbering.
              if (outcome == Outcome::kLess || (outcome == Outcome::kEqual && !progress.unchanged))
                return outcome;
            }
          progress = give(progress, first, number);
        }
        AtomSet renumbered = 0;
        for (int partner : Members{partners}) renumbered |= bit(new_[partner]);
        if (renumbered != bench_[atom].partners[socket])
          return renumbered < bench_[atom].partners[socket] ? Outcome::kLess : Outcome::kNeither;
      }
      if (!(progress.waiting &= ~bit(atom))) return Outcome::kEqual;
    }
  }

  Progress give(const Progress& progress, int atom, int number) {
    old_[number] = atom, new_[atom] = number;
    return {progress.seen | bit(atom), progress.given | bit(number), progress.waiting | bit(number),
            progress.unchanged && atom == number};
  }
};

}  // namespace bib2aug
