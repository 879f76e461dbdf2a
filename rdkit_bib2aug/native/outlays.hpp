// The least and the most that limbs with some makeup between them can cost in each near lane.
// A purse that holds less, or too much more, cannot be spent on them.
#pragma once

#include <map>
#include <vector>

#include "allowance.hpp"

namespace bib2aug {

struct Outlay {
  ByteCounts least, most;
  bool is_possible = false;

  void widen(const ByteCounts& low, const ByteCounts& high) {
    least = is_possible ? least.at_most(low) : low;
    most = most.at_least(high);
    is_possible = true;
  }
};

class Outlays {
 public:
  Outlays(const Allowance& allowance, int largest)
      : allowance_(allowance), of_one_(largest + 1), of_any_(largest + 1) {}

  void note(int size, int makeup, const Outlay& outlay) {
    if (outlay.is_possible) of_one_[size][makeup].widen(outlay.least, outlay.most);
  }

  // After every limb is noted.
  void add_up() {
    const ByteCounts whole = allowance_.whole(Allowance::kMostRings).near;
    std::vector<Outlay> sums(allowance_.makeups());
    sums[0].widen({}, allowance_.leeway.near);
    for (int size = static_cast<int>(of_one_.size()) - 1; size > 0; --size) {
      for (const auto& [makeup, one] : of_one_[size])
        for (int rest = 0; rest + makeup < allowance_.makeups(); ++rest) {
          if (!sums[rest].is_possible) continue;
          // Atoms have lanes too, so this also refuses a sum of makeups that carries a digit.
          const ByteCounts least = sums[rest].least + one.least;
          if ((whole - least).none_negative())
            sums[rest + makeup].widen(least, (sums[rest].most + one.most).at_most(whole));
        }
      of_any_[size] = sums;
    }
  }

  bool can_spend(const ByteCounts& left, int makeup, int least_size) const {
    const Outlay& outlay = of_any_[least_size][makeup];
    return all_hold(outlay.is_possible, (left - outlay.least).none_negative(),
                    (outlay.most - left).none_negative());
  }

 private:
  const Allowance& allowance_;
  std::vector<std::map<int, Outlay>> of_one_;  // by size, then makeup
  std::vector<std::vector<Outlay>> of_any_;    // by least size, then makeup; with the leeway
};

}  // namespace bib2aug
