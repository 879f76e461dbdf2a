// The limbs on a hub, listed by size, site and number.
// Of the lists that the hub's symmetries make of each other, only the least is allowed.
#pragma once

#include <algorithm>
#include <utility>

#include "hubs.hpp"

namespace bib2aug {

struct Hung {
  int size, site, limb;
};

// The symmetries that keep all limbs in place, and those that keep all but the largest.
struct Ties {
  std::uint64_t all, smaller;
};

class LimbOrder {
 public:
  const Hung* begin() const { return hung_ + 1; }
  const Hung* end() const { return newest_ + 1; }
  void push(const Hung& hung) { *++newest_ = hung; }
  void pop() { --newest_; }

  int least_size() const { return newest_->size; }
  int least_size(int site) const { return newest_->size + (site < newest_->site); }

  // The limb must have the least size for its site, or more. Each beginning of a least list is a
  // least list too, so none is lost by refusing early.
  bool may_follow(const Hub& hub, const Hung& hung, Ties& ties) const {
    if (hung.size > newest_->size)
      ties.smaller = ties.all;
    else if (hung.site == newest_->site && hung.limb < newest_->limb)
      return false;
    return !ties.smaller || is_least(hub, hung, ties);
  }

 private:
  Hung hung_[Hub::kMostAtoms] = {{1, 0, 0}};  // the first is no limb, and precedes them all
  Hung* newest_ = hung_;

  bool is_least(const Hub& hub, const Hung& hung, Ties& ties) const {
    std::pair<int, int> ours[Hub::kMostAtoms], theirs[Hub::kMostAtoms];
    int count = 0;
    for (const Hung& other : *this)
      if (other.size == hung.size) ours[count++] = {other.site, other.limb};
    ours[count++] = {hung.site, hung.limb};
    ties.all = 0;
    for (int symmetry : Members{ties.smaller}) {
      for (int i = 0; i < count; ++i)
        theirs[i] = {hub.images[symmetry][ours[i].first], ours[i].second};
      std::sort(theirs, theirs + count);
      const auto [our, their] = std::mismatch(ours, ours + count, theirs);
      if (our == ours + count)
        ties.all |= bit(symmetry);
      else if (*their < *our)
        return false;
    }
    return true;
  }
};

}  // namespace bib2aug
