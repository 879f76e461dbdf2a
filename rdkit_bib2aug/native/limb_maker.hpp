// Makes all limbs of a problem, from small to large:
// each is a hub that is anchored at one site, with smaller limbs on the others.
#pragma once

#include <cmath>
#include <map>
#include <memory>

#include "hanging.hpp"

namespace bib2aug {

class LimbMaker {
 public:
  // Nothing, if the problem is beyond the limits of a count by limbs.
  static std::unique_ptr<const Limbs> make(const Problem& problem, const Automaton& automaton) {
    if (!is_suitable(problem, automaton)) return nullptr;
    const Allowance allowance(problem, automaton);
    if (!allowance.is_usable()) return nullptr;
    auto limbs = std::make_unique<Limbs>(problem, automaton, allowance);
    if (!limbs->pegs.are_all_listed() || !LimbMaker(problem, automaton, *limbs).fill())
      return nullptr;
    return limbs;
  }

 private:
  static constexpr std::size_t kMostBytes = 64 << 20;

  const Problem& problem_;
  Limbs& limbs_;
  Cursor cursor_;
  Hubs hubs_;
  Hanging hanging_;

  LimbMaker(const Problem& problem, const Automaton& automaton, Limbs& limbs)
      : problem_(problem),
        limbs_(limbs),
        hubs_(problem, automaton, limbs.rays, limbs.allowance, cursor_),
        hanging_(limbs, cursor_) {
    cursor_.begin({}, kNoDeadline);
  }

  static bool is_suitable(const Problem& problem, const Automaton& automaton) {
    const int rings = problem.max_rings(), atoms = problem.most_atoms();
    return (rings < 2 || (rings == 2 && problem.biblock && !problem.monoblock)) &&
           !~problem.ring_sizes && atoms == problem.fewest_atoms() && atoms >= 3 &&
           atoms <= Hub::kMostAtoms && !problem.ban_long && !automaton.contradictory &&
           Rays::count_in(automaton) <= Rays::kMost;
  }

  bool fill() {
    for (int size = 1; size <= limbs_.largest; ++size) {
      const std::size_t before = limbs_.bytes();
      for (int colour = 0; colour < problem_.colour_count(); ++colour)
        if (!add_limbs(colour, size)) return false;
      // Each size multiplies the bytes by a little less than the last did. Give up in good time.
      const auto bytes = static_cast<double>(limbs_.bytes());
      if (bytes > kMostBytes / 32 &&
          bytes * std::pow(0.8 * bytes / before, limbs_.largest - size) > kMostBytes)
        return false;
    }
    limbs_.outlays.add_up();
    return true;
  }

  bool add_limbs(int colour, int size) {
    const Purse whole = limbs_.allowance.whole(limbs_.rings);
    Purse without_anchor = whole;
    limbs_.allowance.pay_atom(without_anchor, colour);
    std::map<int, std::vector<Draft>> by_makeup;
    std::size_t draft_bytes = 0;
    hubs_.emit = [&](const Hub& hub, const Purse& purse) {
      hanging_.emit = [&](const Purse& left) {
        const Purse cost = without_anchor - left;
        by_makeup[limbs_.allowance.makeup(cost)].push_back(describe(hub, cost));
        if ((draft_bytes += sizeof(Draft)) > kMostBytes / 2) cursor_.stop();
      };
      hanging_.run(hub, purse, size + 1 - hub.size, 1, size);
    };
    hubs_.list(colour, true, size + 1, whole);
    if (cursor_.stopped()) return false;
    for (auto& [makeup, drafts] : by_makeup) {
      limbs_.add(colour, size, makeup, std::exchange(drafts, {}));
      if (limbs_.bytes() > kMostBytes) return false;
    }
    limbs_.finish(colour, size);
    return true;
  }

  Draft describe(const Hub& hub, const Purse& cost) const {
    Draft limb{cost, {-1, -1}, 0, 0, {}};
    for (int way : {Hub::kForward, Hub::kBack}) {
      if (hub.order_from(0, way)) limb.steps[way] = static_cast<std::int8_t>(hub.step_from(0, way));
      if (hub.sites[0].reach[way]) limb.rays[limb.short_rays++] = hub.sites[0].rays[way][1];
    }
    RayList longer;
    hanging_.list_rays(0, longer);
    std::copy_n(longer.rays, longer.size, limb.rays + limb.short_rays);
    limb.ray_count = static_cast<std::uint8_t>(limb.short_rays + longer.size);
    return limb;
  }
};

}  // namespace bib2aug
