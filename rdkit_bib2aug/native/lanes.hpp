// Short vectors of small counts,
// which the compiler adds and compares eight lanes at a time.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace bib2aug {

// Signed, so that one look at the sign bits tells whether any lane is overdrawn.
using Block = std::int16_t __attribute__((vector_size(16)));
using Lanes = std::vector<Block>;

constexpr int kLanesPerBlock = 8;
constexpr std::int16_t kMostInLane = 16000;  // as good as unbounded, yet two can be added

constexpr int blocks_for(int lanes) { return (lanes + kLanesPerBlock - 1) / kLanesPerBlock; }

inline void add_to_lane(Block* blocks, int lane, int count) {
  blocks[lane / kLanesPerBlock][lane % kLanesPerBlock] +=
      static_cast<std::int16_t>(std::clamp<int>(count, -kMostInLane, kMostInLane));
}

inline bool any_negative(Block block) {
  using Words = std::uint64_t __attribute__((vector_size(16)));
  const Words words = reinterpret_cast<Words>(block);
  return (words[0] | words[1]) & 0x8000800080008000;
}

inline Block least(Block a, Block b) { return a < b ? a : b; }
inline Block greatest(Block a, Block b) { return a > b ? a : b; }
inline Block times(Block block, int count) { return block * static_cast<std::int16_t>(count); }

// How far the least that some counts can reach is under their upper bounds,
// and the most over their lower bounds. Neither may be negative.
struct Margin {
  Block above, below;

  Block overdraft() const { return above | below; }
};

}  // namespace bib2aug
