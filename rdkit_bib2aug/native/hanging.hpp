// Hangs limbs on a hub in every way that the purse allows.
// They go on from small to large, so the last has the longest menu, and that one is only counted.
#pragma once

#include <functional>

#include "limb_order.hpp"
#include "limbs.hpp"

namespace bib2aug {

// The long rays from a site.
struct RayList {
  int size = -1;  // until they are listed
  Ray rays[Allowance::kMostRoutes * Hub::kMostAtoms];
};

class Hanging {
 public:
  // One of these is set. Only a count heeds the lower bounds.
  std::function<void(const Purse& left)> emit;
  std::function<void(std::uint64_t)> add_count;

  Hanging(const Limbs& limbs, Cursor& cursor) : limbs_(limbs), cursor_(cursor) {}

  // Hangs so many atoms on the sites from `first_site` on, and at most `per_site` on each.
  void run(const Hub& hub, const Purse& purse, int atoms, int first_site, int per_site) {
    hub_ = &hub;
    AtomSet open = 0;
    for (int site = first_site; site < hub.size; ++site) {
      int& peg = pegs_[site] = hub.sites[site].colour;
      for (int way : {Hub::kForward, Hub::kBack})
        if (hub.order_from(site, way)) peg = limbs_.pegs.after(peg, hub.step_from(site, way));
      capacity_[site] = per_site;
      open |= AtomSet{peg != Pegs::kClosed} << site;
    }
    const std::uint64_t all = bits_below(hub.symmetries);
    hang({purse, limbs_.allowance.makeup(purse), atoms, open, {all, all}});
  }

  void list_rays(int from, RayList& list) const {
    const Hub::Site& site = hub_->sites[from];
    Ray* end = list.rays;
    for (int way : {Hub::kForward, Hub::kBack})
      for (int length = 2; length <= site.reach[way]; ++length) *end++ = site.rays[way][length];
    for (const Hung& hung : order_) {
      const Limb& limb = limbs_[hung.limb];
      const Ray* const rays = limbs_.rays_of(limb);
      const int count = limb.ray_count;
      if (hung.site == from) {
        for (int i = limb.short_rays; i < count; ++i) *end++ = rays[i];
        continue;
      }
      const int ahead = hung.site - from + (hung.site < from ? hub_->size : 0);
      for (int way : {Hub::kForward, Hub::kBack}) {
        const int distance = way == Hub::kForward ? ahead : hub_->size - ahead;
        if (distance > site.reach[way]) continue;
        const Ray* const joined = limbs_.rays.joined(site.rays[way][distance]);
        for (int i = 0; i < count; ++i) {
          const Ray ray = *end = joined[rays[i]];
          end += ray != Rays::kNone;
        }
      }
    }
    list.size = static_cast<int>(end - list.rays);
  }

 private:
  // What is still to be hung.
  struct Rest {
    Purse purse;
    int makeup, atoms;
    AtomSet open;
    Ties ties;
  };

  const Limbs& limbs_;
  Cursor& cursor_;
  const Hub* hub_ = nullptr;
  int pegs_[Hub::kMostAtoms] = {}, capacity_[Hub::kMostAtoms] = {};  // by site
  LimbOrder order_;

  void hang(const Rest& rest) {
    if (!rest.atoms)
      return add_count ? add_count(limbs_.allowance.is_spent(rest.purse)) : emit(rest.purse);
    // A search that resumes below this node has counted these already.
    if (add_count && rest.atoms <= limbs_.largest && !cursor_.retracing()) {
      std::uint64_t count = 0;
      for (int site : Members{rest.open})
        if (order_.least_size(site) <= rest.atoms && rest.atoms <= capacity_[site])
          count += count_last(site, rest);
      add_count(count);
    }
    const int most = add_count ? rest.atoms / 2 : rest.atoms;
    if (most < order_.least_size()) return;
    std::uint32_t branch = 0;
    for (int site : Members{rest.open}) {
      RayList rays;
      for (int size = order_.least_size(site); size <= std::min(most, capacity_[site]); ++size)
        if (can_be_split(rest.atoms - size, size)) hang_early(size, site, rest, rays, branch);
    }
  }

  bool can_be_split(int atoms, int least) const {
    return (atoms + limbs_.largest - 1) / limbs_.largest * least <= atoms;
  }

  void hang_early(int size, int site, const Rest& rest, RayList& rays, std::uint32_t& branch) {
    const int peg = pegs_[site];
    const auto try_page = [&](const EarlyOffer* offers, std::uint64_t set) {
      if (rays.size < 0) list_rays(site, rays);
      for (int place : Members{set}) {
        const EarlyOffer& offer = offers[place];
        const Hung hung{size, site, offer.limb};
        Rest next{{rest.purse.near - offer.near_cost, rest.purse.far},
                  rest.makeup - offer.makeup,
                  rest.atoms - size,
                  rest.open & ~(AtomSet{offer.peg_after == Pegs::kClosed} << site),
                  rest.ties};
        if (add_count && !limbs_.outlays.can_spend(next.purse.near, next.makeup, size)) continue;
        if (!order_.may_follow(*hub_, hung, next.ties) ||
            !pay_far(limbs_[offer.limb], limbs_.pegs[peg], rays, next.purse.far))
          continue;
        order_.push(hung);
        pegs_[site] = offer.peg_after;
        cursor_.visit(place, [&] { hang(next); });
        order_.pop();
      }
    };
    capacity_[site] -= size;
    // A page is a node of its own, so that a search that resumes can pass it over at once.
    limbs_.early(peg, size).sift(limbs_.early_layout, rest.purse.near,
                                 [&](const EarlyOffer* offers, std::uint64_t set) {
                                   cursor_.visit(branch++, [&] { try_page(offers, set); });
                                 });
    capacity_[site] += size;
    pegs_[site] = peg;
  }

  std::uint64_t count_last(int site, const Rest& rest) {
    const auto may_follow = [&](int limb) {
      Ties ties = rest.ties;
      return order_.may_follow(*hub_, {rest.atoms, site, limb}, ties);
    };
    // If no other limb is as large, the order does not depend on which this is.
    const bool is_largest = rest.atoms > order_.least_size();
    if (is_largest && !may_follow(0)) return 0;
    RayList rays;
    std::uint64_t count = 0;
    const auto count_page = [&](const int* limbs, std::uint64_t set) {
      cursor_.burn(1);
      if (!is_largest)
        for (int place : Members{set}) set ^= std::uint64_t{!may_follow(limbs[place])} << place;
      if (!limbs_.allowance.has_far_paths()) {
        count += size_of(set);
      } else if (set) {
        if (rays.size < 0) list_rays(site, rays);
        count += count_by_far_paths(limbs, set, limbs_.pegs[pegs_[site]], rays, rest.purse);
      }
    };
    limbs_.last(pegs_[site], rest.makeup).sift(limbs_.last_layout, rest.purse.near, count_page);
    return count;
  }

  int count_by_far_paths(const int* limbs, std::uint64_t set, const Peg& peg, const RayList& rays,
                         const Purse& purse) const {
    int count = 0;
    for (int place : Members{set}) {
      ByteCounts left = purse.far;
      const bool is_paid = pay_far(limbs_[limbs[place]], peg, rays, left);
      count += all_hold(is_paid, (limbs_.allowance.leeway.far - left).none_negative());
    }
    return count;
  }

  // Signs are gathered at each step, since a lane could wrap round by the end.
  bool pay_far(const Limb& limb, const Peg& peg, const RayList& rays, ByteCounts& purse) const {
    ByteCounts left = purse - limb.far_cost, signs = left;
    const auto pay = [&](Rays::Kind kind, Ray ray) {
      left = left - limbs_.crossing(kind, ray, limb);
      signs |= left;
    };
    for (Ray ray : peg.rays) pay(Rays::kShort, ray);
    for (int i = 0; i < rays.size; ++i) pay(Rays::kLong, rays.rays[i]);
    purse = left;
    return signs.none_negative();
  }
};

}  // namespace bib2aug
