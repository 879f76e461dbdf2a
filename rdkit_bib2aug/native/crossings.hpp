// The far paths that run from the tip of a ray into a limb, tabulated.
// They depend only on the limb's front: those of its rays that such a path can end with.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "allowance.hpp"
#include "rays.hpp"

namespace bib2aug {

// For the outer rays of one kind.
class Crossings {
 public:
  Crossings(const Problem& problem, const Rays& rays, const Allowance& allowance, Rays::Kind kind)
      : rays_(rays), allowance_(allowance), kind_(kind) {
    for (int colour = 0; colour < problem.colour_count(); ++colour) {
      const Rays::Row outers = rays.row(colour, kind);
      for (int inner = rays.row(colour, Rays::kShort).first;
           inner < rays.row(colour, Rays::kLong).last; ++inner)
        for (int outer = outers.first; outer < outers.last; ++outer)
          is_in_front_[inner] |= lane_across(outer, inner) >= Purse::kFar;
    }
  }

  std::size_t bytes() const { return paths_.size() * sizeof(ByteCounts); }
  const ByteCounts& paths(int front, Ray outer) const { return paths_[front + outer]; }

  // Of a limb with these rays, which hangs from this colour.
  int front(int colour, const Ray* first, const Ray* last) {
    std::string key;
    std::copy_if(first, last, std::back_inserter(key), [&](Ray ray) { return is_in_front_[ray]; });
    std::sort(key.begin(), key.end());
    const Rays::Row outers = rays_.row(colour, kind_);
    const auto [entry, is_new] =
        fronts_[colour].try_emplace(key, static_cast<int>(paths_.size()) - outers.first);
    for (int outer = outers.first; is_new && outer < outers.last; ++outer) {
      Purse sum;
      for (const Ray* inner = first; inner != last; ++inner)
        if (const int lane = lane_across(outer, *inner); lane >= Purse::kFar) ++sum[lane];
      paths_.push_back(sum.far);
    }
    return entry->second;
  }

 private:
  const Rays& rays_;
  const Allowance& allowance_;
  Rays::Kind kind_;
  bool is_in_front_[Rays::kMost + 1] = {};
  std::unordered_map<std::string, int> fronts_[kMaxColours];
  std::vector<ByteCounts> paths_;

  int lane_across(int outer, int inner) const {
    return allowance_.lane_of(rays_.across(outer)[inner]);
  }
};

}  // namespace bib2aug
