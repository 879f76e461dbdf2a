// A small number for each path counter, a byte each, to be added and compared many at a time.
#pragma once

#include <cstdint>
#include <cstring>
#include <functional>

namespace bib2aug {

class ByteCounts {
 public:
  static constexpr int kSize = 64;

  std::int8_t* data() { return reinterpret_cast<std::int8_t*>(parts_); }
  int operator[](int index) const { return reinterpret_cast<const std::int8_t*>(parts_)[index]; }

  void operator|=(const ByteCounts& other) {
    for (int i = 0; i < kParts; ++i) parts_[i] |= other.parts_[i];
  }

  void operator+=(const ByteCounts& other) {
    for (int i = 0; i < kParts; ++i) parts_[i] += other.parts_[i];
  }

  ByteCounts operator+(const ByteCounts& other) const { return paired(other, std::plus{}); }
  ByteCounts operator-(const ByteCounts& other) const { return paired(other, std::minus{}); }

  // These two read the counts as 0 to 255.
  ByteCounts at_most(const ByteCounts& other) const {
    return paired(other, [](Bytes a, Bytes b) { return a < b ? a : b; });
  }
  ByteCounts at_least(const ByteCounts& other) const {
    return paired(other, [](Bytes a, Bytes b) { return a > b ? a : b; });
  }

  bool none_negative() const {
    Bytes signs = {};
    for (int i = 0; i < kParts; ++i) signs |= parts_[i];
    return no_sign(signs);
  }

  bool from_zero_up_to(const ByteCounts& most) const {
    Bytes signs = {};
    for (int i = 0; i < kParts; ++i) signs |= parts_[i] | (most.parts_[i] - parts_[i]);
    return no_sign(signs);
  }

 private:
  // Unsigned, so that they may wrap; the top bit still serves as a sign.
  using Bytes = std::uint8_t __attribute__((vector_size(16)));
  static constexpr int kParts = kSize / sizeof(Bytes);

  Bytes parts_[kParts] = {};

  template <class Combine>
  ByteCounts paired(const ByteCounts& other, Combine combine) const {
    ByteCounts result;
    for (int i = 0; i < kParts; ++i) result.parts_[i] = combine(parts_[i], other.parts_[i]);
    return result;
  }

  static bool no_sign(Bytes bytes) {
    std::uint64_t words[2];
    std::memcpy(words, &bytes, sizeof words);
    return !((words[0] | words[1]) & 0x8080808080808080);
  }
};

}  // namespace bib2aug
