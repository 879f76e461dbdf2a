// A limb is all that hangs from an atom by one bond or one ring.
// Every small one is stored with what it costs, and offered to each peg that it suits.
#pragma once

#include <vector>

#include "crossings.hpp"
#include "hubs.hpp"
#include "menu.hpp"
#include "outlays.hpp"
#include "pegs.hpp"

namespace bib2aug {

// A limb as it is made. Its rays and steps start from the atom that it hangs from.
struct Draft {
  Purse cost;            // without that atom
  std::int8_t steps[2];  // the second is negative unless they are in a ring
  std::uint8_t short_rays, ray_count;
  Ray rays[Allowance::kMostRoutes * Hub::kMostAtoms / 2];  // the short ones first
};

// What is kept of it.
struct Limb {
  ByteCounts far_cost;
  int fronts[2];  // by kind of ray
  int first_ray;
  std::uint8_t short_rays, ray_count;
};

// A limb on a peg, which other limbs may follow.
struct EarlyOffer {
  ByteCounts near_cost;  // with the paths to the peg's neighbours
  int limb, makeup, peg_after;
};

class Limbs {
 public:
  const Rays rays;
  const Allowance allowance;
  const Pegs pegs;
  const PageLayout early_layout, last_layout;
  const int atoms, rings;  // of a whole graph, at most
  const int largest;       // a limb has under half of the atoms
  Outlays outlays;         // on pegs that have a bond

  Limbs(const Problem& problem, const Automaton& automaton, const Allowance& given)
      : rays(problem, automaton),
        allowance(given),
        pegs(problem, automaton, rays, allowance),
        early_layout(allowance, false),
        last_layout(allowance, true),
        atoms(problem.most_atoms()),
        rings(problem.max_rings()),
        largest((atoms - 1) / 2),
        outlays(allowance, largest),
        crossings_{{problem, rays, allowance, Rays::kShort},
                   {problem, rays, allowance, Rays::kLong}},
        early_(largest + 1, std::vector<Menu<EarlyOffer>>(pegs.size())),
        last_(1),
        last_by_makeup_(pegs.size() * allowance.makeups()) {}

  const Limb& operator[](int limb) const { return limbs_[limb]; }
  const Ray* rays_of(const Limb& limb) const { return rays_.data() + limb.first_ray; }

  // The far paths from the tip of a ray into a limb at its start.
  const ByteCounts& crossing(Rays::Kind kind, Ray ray, const Limb& limb) const {
    return crossings_[kind].paths(limb.fronts[kind], ray);
  }

  const Menu<EarlyOffer>& early(int peg, int size) const { return early_[size][peg]; }
  const Menu<int>& last(int peg, int makeup) const {
    return last_[last_by_makeup_[peg * allowance.makeups() + makeup]];
  }

  std::size_t bytes() const {
    return menu_bytes_ + last_by_makeup_.size() * sizeof(int) + limbs_.size() * sizeof(Limb) +
           rays_.size() + crossings_[0].bytes() + crossings_[1].bytes();
  }

  // All limbs that hang from one colour and have one makeup, of so many atoms.
  void add(int colour, int size, int makeup, const std::vector<Draft>& drafts) {
    const int first = static_cast<int>(limbs_.size());
    for (const Draft& draft : drafts) {
      const Ray* const end = draft.rays + draft.ray_count;
      limbs_.push_back({draft.cost.far,
                        {crossings_[0].front(colour, draft.rays, end),
                         crossings_[1].front(colour, draft.rays, end)},
                        static_cast<int>(rays_.size()),
                        draft.short_rays,
                        draft.ray_count});
      rays_.insert(rays_.end(), draft.rays, end);
    }
    for (int peg = 0; peg < pegs.size(); ++peg)
      if (pegs[peg].colour == colour) offer(peg, size, makeup, drafts, first);
  }

  // After the last limbs of a colour and size.
  void finish(int colour, int size) {
    for (int peg = 0; peg < pegs.size(); ++peg)
      if (pegs[peg].colour == colour) early_[size][peg].finish(early_layout);
  }

 private:
  std::vector<Limb> limbs_;
  std::vector<Ray> rays_;
  Crossings crossings_[2];
  std::vector<std::vector<Menu<EarlyOffer>>> early_;
  std::vector<Menu<int>> last_;  // the first is empty
  std::vector<int> last_by_makeup_;
  std::size_t menu_bytes_ = 0;

  void offer(int peg, int size, int makeup, const std::vector<Draft>& drafts, int limb) {
    const int bonds = static_cast<int>(pegs[peg].steps.size());
    const bool may_be_early = 1 + bonds + 2 * size <= atoms;
    const Purse whole = allowance.whole(rings);
    Menu<EarlyOffer>& early = early_[size][peg];
    const std::size_t early_bytes = early.bytes();
    Menu<int> last;
    Outlay outlay;
    for (const Draft& draft : drafts) {
      if (Purse left = whole - draft.cost; plug(pegs[peg], draft, left)) {
        const ByteCounts cost = whole.near - left.near;
        if (bonds) {
          last.add(last_layout, limb, cost);
          outlay.widen(cost, cost);
        }
        if (may_be_early)
          early.add(early_layout, {cost, limb, makeup, peg_after(peg, draft)}, cost);
      }
      ++limb;
    }
    outlays.note(size, makeup, outlay);
    last.finish(last_layout);
    menu_bytes_ += sizeof last + last.bytes() + early.bytes() - early_bytes;
    last_by_makeup_[peg * allowance.makeups() + makeup] = static_cast<int>(last_.size());
    last_.push_back(std::move(last));
  }

  // Pays for the paths from the peg's neighbours into the limb.
  bool plug(const Peg& peg, const Draft& limb, Purse& purse) const {
    const int load = order_of(limb.steps[0]) + (limb.steps[1] < 0 ? 0 : order_of(limb.steps[1]));
    if (load > peg.spare) return false;
    for (int i = 0; i < limb.ray_count; ++i)
      for (Ray outer : peg.rays)
        if (!allowance.pay_path(purse, rays.across(outer)[limb.rays[i]])) return false;
    return true;
  }

  int peg_after(int peg, const Draft& limb) const {
    peg = pegs.after(peg, limb.steps[0]);
    return limb.steps[1] < 0 ? peg : pegs.after(peg, limb.steps[1]);
  }
};

}  // namespace bib2aug
