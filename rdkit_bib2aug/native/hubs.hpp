// A hub is what limbs hang from: an atom, a bond or a ring.
// Each is listed once, with its symmetries and the rays that run along it.
#pragma once

#include <functional>

#include "allowance.hpp"
#include "cursor.hpp"
#include "rays.hpp"

namespace bib2aug {

struct Hub {
  static constexpr int kMostAtoms = 24;  // of a whole graph; past that, the limbs are too many
  enum Way { kForward, kBack };

  struct Site {
    int colour;
    int order;                // of the bond to the next site; 0 if there is none
    int reach[2];             // by way: the length of the longest ray
    Ray rays[2][kMostAtoms];  // by way and length
  };

  int size = 0;
  Site sites[kMostAtoms];
  int symmetries = 0;  // without the identity
  std::uint8_t images[2 * kMostAtoms][kMostAtoms];

  int site_at(int from, int way, int distance) const {
    const int site = way == kForward ? from + distance : from - distance;
    return site < 0 ? site + size : site < size ? site : site - size;
  }
  int order_from(int site, int way) const { return sites[site_at(site, way, way == kBack)].order; }
  int step_from(int site, int way) const {
    return step_of(sites[site_at(site, way, 1)].colour, order_from(site, way));
  }
};

class Hubs {
 public:
  std::function<void(const Hub&, const Purse& left)> emit;

  Hubs(const Problem& problem, const Automaton& automaton, const Rays& rays,
       const Allowance& allowance, Cursor& cursor)
      : problem_(problem),
        automaton_(automaton),
        rays_(rays),
        allowance_(allowance),
        cursor_(cursor) {}

  // The hubs whose first colour is this. It is their least, unless that site is `anchored`:
  // then no symmetry may move it, and it is no hub on its own.
  void list(int colour, bool anchored, int most_atoms, Purse purse) {
    anchored_ = anchored;
    most_atoms_ = most_atoms;
    hub_.sites[0].colour = colour;
    if (allowance_.pay_atom(purse, colour)) extend(1, purse);
  }

 private:
  const Problem& problem_;
  const Automaton& automaton_;
  const Rays& rays_;
  const Allowance& allowance_;
  Cursor& cursor_;
  Hub hub_;
  bool anchored_ = false;
  int most_atoms_ = 0;

  // The first `size` sites are a chain, which is closed or made longer.
  void extend(int size, const Purse& purse) {
    const bool has_ring = allowance_.rings_in(purse) > 0;
    const int most_order = std::min(problem_.max_bond_order, spare(size - 1, size - 2));
    std::uint32_t branch = 0;
    if (size == 2 || (size == 1 && !anchored_))
      cursor_.visit(branch++, [&] { close(size, 0, purse); });
    if (size > 2)
      for (int order = 1; order <= std::min(most_order, spare(0, 0)); ++order)
        cursor_.visit(branch++, [&] { close(size, order, purse); });
    if (size == most_atoms_ || (size > 1 && !has_ring)) return;
    for (int colour = anchored_ ? 0 : hub_.sites[0].colour; colour < problem_.colour_count();
         ++colour)
      for (int order = 1; order <= std::min(most_order, problem_.colours[colour].valence);
           ++order) {
        Purse left = purse;
        hub_.sites[size - 1].order = order;
        hub_.sites[size].colour = colour;
        if (allowance_.pay_atom(left, colour) && allowance_.pay_order(left, order) &&
            pay_paths_back_from(size, left))
          cursor_.visit(branch++, [&] { extend(size + 1, left); });
      }
  }

  // The valence of a site, less the bond that follows site `bond`.
  int spare(int site, int bond) const {
    return problem_.colours[hub_.sites[site].colour].valence -
           (bond < 0 ? 0 : hub_.sites[bond].order);
  }

  bool pay_paths_back_from(int site, Purse& purse) const {
    for (int state = hub_.sites[site].colour; site-- && state != Automaton::kFree;) {
      state = automaton_.next(state, step_of(hub_.sites[site].colour, hub_.sites[site].order));
      if (!allowance_.pay_path(purse, automaton_.counter_at(state))) return false;
    }
    return true;
  }

  // By a bond of this order from the last site to the first, or by none.
  void close(int size, int order, Purse purse) {
    hub_.size = size;
    hub_.sites[size - 1].order = order;
    if (order && !(allowance_.pay_ring(purse) && allowance_.pay_order(purse, order))) return;
    if (!find_symmetries()) return;
    for (int site = 0; site < size; ++site)
      for (int way : {Hub::kForward, Hub::kBack})
        if (!trace_rays(site, way, purse)) return;
    emit(hub_, purse);
  }

  // False if the hub reads as a lesser one from another site, or the other way round.
  bool find_symmetries() {
    hub_.symmetries = 0;
    for (int start = 0; start < (anchored_ ? 1 : hub_.size); ++start)
      for (int way : {Hub::kForward, Hub::kBack}) {
        if ((!start && way == Hub::kForward) || !hub_.order_from(start, way)) continue;
        const int difference = read_from(start, way, hub_.images[hub_.symmetries]);
        if (difference < 0) return false;
        hub_.symmetries += !difference;
      }
    return true;
  }

  int read_from(int start, int way, std::uint8_t* image) const {
    for (int i = 0; i < hub_.size; ++i) {
      const int site = image[i] = static_cast<std::uint8_t>(hub_.site_at(start, way, i));
      if (const int ahead = hub_.sites[site].colour - hub_.sites[i].colour) return ahead;
      if (const int ahead = hub_.order_from(site, way) - hub_.sites[i].order) return ahead;
    }
    return 0;
  }

  // Also pays for the paths through the closing bond.
  bool trace_rays(int from, int way, Purse& purse) {
    Hub::Site& site = hub_.sites[from];
    site.reach[way] = 0;
    for (int length = 1, at = from, state = site.colour; length < hub_.size; ++length) {
      if (!hub_.order_from(at, way)) break;
      state = automaton_.next(state, hub_.step_from(at, way));
      if (state == Automaton::kFree) break;
      at = hub_.site_at(at, way, 1);
      const bool is_new = way == Hub::kForward && at < from;
      if (is_new && !allowance_.pay_path(purse, automaton_.counter_at(state))) return false;
      if ((site.rays[way][length] = rays_.of(state))) site.reach[way] = length;
    }
    return true;
  }
};

}  // namespace bib2aug
