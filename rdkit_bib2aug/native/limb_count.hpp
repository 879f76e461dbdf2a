// The count by limbs, for graphs whose rings share no bond.
// Such a graph has exactly one hub at its centre, and each limb there has under half of its atoms.
#pragma once

#include "hanging.hpp"

namespace bib2aug {

class LimbCount {
 public:
  LimbCount(const Problem& problem, const Automaton& automaton, const Limbs& limbs, Cursor& cursor,
            std::function<void(std::uint64_t)> add_count)
      : problem_(problem),
        limbs_(limbs),
        cursor_(cursor),
        hubs_(problem, automaton, limbs.rays, limbs.allowance, cursor),
        hanging_(limbs, cursor) {
    hanging_.add_count = std::move(add_count);
    // If a site and its limbs had over half of the atoms, the centre would lie that way.
    hubs_.emit = [this](const Hub& hub, const Purse& purse) {
      const int atoms = limbs_.atoms;
      hanging_.run(hub, purse, atoms - hub.size, 0, hub.size == 1 ? atoms : atoms / 2 - 1);
    };
  }

  void run() {
    std::uint32_t branch = 0;
    for (int rings : Members{problem_.ring_counts})
      for (int colour = 0; colour < problem_.colour_count(); ++colour)
        cursor_.visit(branch++, [&] {
          hubs_.list(colour, false, limbs_.atoms, limbs_.allowance.whole(rings));
        });
  }

 private:
  const Problem& problem_;
  const Limbs& limbs_;
  Cursor& cursor_;
  Hubs hubs_;
  Hanging hanging_;
};

}  // namespace bib2aug
