// The limbs that suit one peg, with bit sets that say which of them a purse can pay for.
// One lookup for each near lane judges 64 limbs at once.
#pragma once

#include <vector>

#include "allowance.hpp"

namespace bib2aug {

// Where the bit sets of each near lane lie in a page: one for each amount that may be left.
class PageLayout {
 public:
  // With `spends_all`, a limb must also take enough to meet the lower bounds.
  PageLayout(const Allowance& allowance, bool spends_all)
      : lanes_(spends_all ? allowance.open_lanes() : allowance.near_lanes()) {
    const Purse whole = allowance.whole(Allowance::kMostRings);
    for (int lane = 0; lane < lanes_; ++lane) {
      starts_[lane + 1] = starts_[lane] + whole.near[lane] + 1;
      leeways_[lane] = spends_all ? allowance.leeway.near[lane] : INT8_MAX;
    }
  }

  int words() const { return starts_[lanes_]; }

  // Marks only where the limb's bit changes, until the page is finished.
  void enter(std::uint64_t* page, std::uint64_t limb, const ByteCounts& cost) const {
    for (int lane = 0; lane < lanes_; ++lane) {
      const int least = starts_[lane] + cost[lane], beyond = least + leeways_[lane] + 1;
      page[least] ^= limb;
      if (beyond < starts_[lane + 1]) page[beyond] ^= limb;
    }
  }

  void finish(std::uint64_t* page) const {
    for (int lane = 0; lane < lanes_; ++lane)
      for (int word = starts_[lane] + 1; word < starts_[lane + 1]; ++word)
        page[word] ^= page[word - 1];
  }

  std::uint64_t affordable(const std::uint64_t* page, std::uint64_t limbs,
                           const ByteCounts& left) const {
    for (int lane = 0; lane < lanes_; ++lane) limbs &= page[starts_[lane] + left[lane]];
    return limbs;
  }

 private:
  int lanes_;
  int starts_[ByteCounts::kSize + 1] = {}, leeways_[ByteCounts::kSize] = {};
};

template <class Offer>
class Menu {
 public:
  static constexpr int kPerPage = 64;

  void add(const PageLayout& layout, const Offer& offer, const ByteCounts& near_cost) {
    const int place = offers_.size() % kPerPage;
    if (!place) pages_.resize(pages_.size() + layout.words());
    layout.enter(pages_.data() + pages_.size() - layout.words(), bit(place), near_cost);
    offers_.push_back(offer);
  }

  void finish(const PageLayout& layout) {
    offers_.shrink_to_fit();
    pages_.shrink_to_fit();
    for (std::size_t word = 0; word < pages_.size(); word += layout.words())
      layout.finish(&pages_[word]);
  }

  std::size_t bytes() const {
    return offers_.size() * sizeof(Offer) + pages_.size() * sizeof(std::uint64_t);
  }

  // Calls visit(offers, set) for each page with any that the near lanes allow.
  template <class Visit>
  void sift(const PageLayout& layout, const ByteCounts& left, Visit&& visit) const {
    const std::uint64_t* page = pages_.data();
    const int size = static_cast<int>(offers_.size());
    for (int first = 0; first < size; first += kPerPage, page += layout.words())
      if (const std::uint64_t set = layout.affordable(page, bits_below(size - first), left))
        visit(&offers_[first], set);
  }

 private:
  std::vector<Offer> offers_;
  std::vector<std::uint64_t> pages_;
};

}  // namespace bib2aug
