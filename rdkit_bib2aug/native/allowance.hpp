// All that a count by limbs has to spend, a byte for each thing:
// paths, unsaturation, atoms and rings.
#pragma once

#include <vector>

#include "automaton.hpp"
#include "byte_counts.hpp"

namespace bib2aug {

// Far lanes are the paths of 3 bonds or more. They alone depend on more than the star of the atom
// that a limb hangs from.
struct Purse {
  static constexpr int kFar = ByteCounts::kSize;  // the first far lane

  ByteCounts near, far;

  std::int8_t& operator[](int lane) { return (lane < kFar ? near : far).data()[lane % kFar]; }
  Purse operator-(const Purse& other) const { return {near - other.near, far - other.far}; }
};

class Allowance {
 public:
  static constexpr int kMostRings = 2, kMostRoutes = 1 << kMostRings;  // from one atom to another

  Purse leeway;  // the most that may be left of each, if the lower bounds are to be met

  Allowance(const Problem& problem, const Automaton& automaton)
      : lanes_(automaton.counters.size(), kNoLane) {
    lanes_[Automaton::kBanned] = add_lane(true, 0, 0);
    for (const State& path : automaton.states) {
      if (path.counter == Automaton::kUncounted) continue;
      has_far_paths_ |= path.length > 2;
      if (lanes_[path.counter] != kNoLane) continue;
      const Counter& bounds = automaton.counters[path.counter];
      lanes_[path.counter] = add_lane(path.length > 2, bounds.lower, bounds.upper);
    }
    add_unsaturation_lane(problem);
    open_lanes_ = near_lanes_;
    for (const Colour& colour : problem.colours) {
      atom_lanes_.push_back(add_lane(false, colour.upper, colour.upper));
      atom_weights_.push_back(ring_weight_);
      ring_weight_ *= colour.upper + 1;
    }
    ring_lane_ = add_lane(false, kMostRings, kMostRings);
  }

  // If not, nothing else has a meaning.
  bool is_usable() const { return fits_in_bytes_ && makeups() <= kMostMakeups; }

  bool has_far_paths() const { return has_far_paths_; }
  int near_lanes() const { return near_lanes_; }
  int open_lanes() const { return open_lanes_; }  // the first ones, which no makeup settles

  Purse whole(int rings) const {
    Purse purse = whole_;
    purse[ring_lane_] = static_cast<std::int8_t>(rings);
    return purse;
  }

  int lane_of(int counter) const { return lanes_[counter]; }
  int rings_in(const Purse& purse) const { return purse.near[ring_lane_]; }

  bool is_spent(const Purse& left) const {
    return left.near.from_zero_up_to(leeway.near) && left.far.from_zero_up_to(leeway.far);
  }

  // Each returns false if the purse is overdrawn.
  bool pay_path(Purse& purse, int counter) const { return pay(purse, lanes_[counter]); }
  bool pay_atom(Purse& purse, int colour) const { return pay(purse, atom_lanes_[colour]); }
  bool pay_order(Purse& purse, int order) const { return pay(purse, unsaturation_, order - 1); }
  bool pay_ring(Purse& purse) const { return pay(purse, ring_lane_) && pay(purse, unsaturation_); }

  // The atoms and rings in a purse as one number, which adds up as they do.
  int makeup(const Purse& purse) const {
    int sum = rings_in(purse) * ring_weight_;
    for (std::size_t colour = 0; colour < atom_lanes_.size(); ++colour)
      sum += purse.near[atom_lanes_[colour]] * atom_weights_[colour];
    return sum;
  }
  int makeups() const { return (kMostRings + 1) * ring_weight_; }

 private:
  static constexpr int kNoLane = -1, kMostMakeups = 1 << 12;

  Purse whole_;
  bool fits_in_bytes_ = true, has_far_paths_ = false;
  int near_lanes_ = 0, open_lanes_ = 0, far_lanes_ = 0;
  std::vector<int> lanes_, atom_lanes_, atom_weights_;
  int unsaturation_ = kNoLane, ring_lane_ = 0, ring_weight_ = 1;

  static bool pay(Purse& purse, int lane, int amount = 1) {
    return lane == kNoLane || (purse[lane] = static_cast<std::int8_t>(purse[lane] - amount)) >= 0;
  }

  int add_lane(bool is_far, int lower, int upper) {
    const int index = is_far ? far_lanes_++ : near_lanes_++;
    fits_in_bytes_ &= index < ByteCounts::kSize && lower <= upper && upper <= INT8_MAX;
    if (!fits_in_bytes_) return 0;
    const int lane = index + is_far * Purse::kFar;
    whole_[lane] = static_cast<std::int8_t>(upper);
    leeway[lane] = static_cast<std::int8_t>(upper - lower);
    return lane;
  }

  // Each ring, and each bond order past the first, takes two hydrogens.
  void add_unsaturation_lane(const Problem& problem) {
    if (!problem.min_hydrogens && problem.max_hydrogens == kUnbounded) return;
    int saturated = 2;
    for (const Colour& colour : problem.colours) saturated += (colour.valence - 2) * colour.upper;
    const int spare = saturated - problem.min_hydrogens;
    unsaturation_ = add_lane(false, std::max(saturated - problem.max_hydrogens + 1, 0) / 2,
                             spare < 0 ? -1 : spare / 2);
  }
};

}  // namespace bib2aug
