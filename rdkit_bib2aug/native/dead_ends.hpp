// A small table of the points from which no choice of balls met the bounds.
// Many different choices leave the same margin, and need be followed only once.
#pragma once

#include <cstring>
#include <vector>

#include "balls.hpp"

namespace bib2aug {

class DeadEnds {
 public:
  struct Point {
    const Deal* deal;
    std::uint64_t least_rank;
    const Margin* margin;  // either half determines the other
  };

  explicit DeadEnds(int blocks) : blocks_(blocks), labels_(kSlots), margins_(kSlots * blocks) {}

  void forget() { ++round_; }

  std::size_t slot_of(const Point& point) const {
    std::uint64_t hash = reinterpret_cast<std::uintptr_t>(point.deal) + point.least_rank;
    for (int b = 0; b < blocks_; ++b) {
      std::uint64_t words[2];
      std::memcpy(words, &point.margin[b].above, sizeof words);
      hash = (hash + words[0]) * 0x9E3779B97F4A7C15 + words[1];
      hash ^= hash >> 32;
    }
    return scramble(hash) % kSlots;
  }

  bool holds(std::size_t slot, const Point& point) const {
    const Label& label = labels_[slot];
    if (label.round != round_ || label.deal != point.deal || label.least_rank != point.least_rank)
      return false;
    for (int b = 0; b < blocks_; ++b)
      if (any_negative(margins_[slot * blocks_ + b] != point.margin[b].above)) return false;
    return true;
  }

  void add(std::size_t slot, const Point& point) {
    labels_[slot] = {round_, point.deal, point.least_rank};
    for (int b = 0; b < blocks_; ++b) margins_[slot * blocks_ + b] = point.margin[b].above;
  }

 private:
  static constexpr std::size_t kSlots = 1 << 14;

  struct Label {
    std::uint64_t round;
    const Deal* deal;
    std::uint64_t least_rank;
  };

  int blocks_;
  std::uint64_t round_ = 1;
  std::vector<Label> labels_;
  Lanes margins_;
};

}  // namespace bib2aug
