// The atoms that are still to be placed,
// and the choice of a colour to start from.
#pragma once

#include <algorithm>
#include <tuple>
#include <vector>

#include "problem.hpp"

namespace bib2aug {

class Stock {
 public:
  explicit Stock(const Problem& problem) : colours_(problem.colours) {
    for (int colour = 0; colour < problem.colour_count(); ++colour) {
      valence_[colour] = colours_[colour].valence;
      optional_[colour] = colours_[colour].upper - colours_[colour].lower;
      if (colours_[colour].upper) by_rarity_.push_back(colour);
    }
    std::stable_sort(by_rarity_.begin(), by_rarity_.end(), [&](int a, int b) {
      const Colour &x = colours_[a], &y = colours_[b];
      return std::make_tuple(!x.lower, x.upper, -x.valence) <
             std::make_tuple(!y.lower, y.upper, -y.valence);
    });
  }

  // The root has the rarest colour that is sure to be present; if none is, the rarest that is.
  int root_choices() const {
    return colours_[by_rarity_[0]].lower ? 1 : static_cast<int>(by_rarity_.size());
  }

  // Stocks every colour but those passed over by this choice of root, and returns the root's.
  int fill(int choice) {
    std::fill(std::begin(left_), std::end(left_), 0);
    steps_ = 0;
    total_left_ = needed_ = 0;
    hydrogens_ = most_hydrogens_ = 2;
    for (auto colour = by_rarity_.begin() + choice; colour != by_rarity_.end(); ++colour) {
      const Colour& kind = colours_[*colour];
      total_left_ += left_[*colour] = kind.upper;
      needed_ += kind.lower;
      steps_ |= steps_to(*colour);
      most_hydrogens_ += (kind.valence - 2) * (kind.valence > 2 ? kind.upper : kind.lower);
    }
    return by_rarity_[choice];
  }

  void take(int colour) {
    needed_ -= left_[colour] > optional_[colour];
    hydrogens_ += valence_[colour] - 2;
    --total_left_;
    steps_ &= --left_[colour] ? ~StepSet{0} : ~steps_to(colour);
  }

  void put_back(int colour) {
    steps_ |= steps_to(colour);
    ++total_left_;
    hydrogens_ -= valence_[colour] - 2;
    needed_ += ++left_[colour] > optional_[colour];
  }

  int valence(int colour) const { return valence_[colour]; }
  int left(int colour) const { return left_[colour]; }
  int left() const { return total_left_; }
  int needed() const { return needed_; }
  StepSet steps() const { return steps_; }  // to the colours that are left

  // On a tree of single bonds: of the atoms taken, and at most of any allowed set of atoms.
  int hydrogens() const { return hydrogens_; }
  int most_hydrogens() const { return most_hydrogens_; }

 private:
  const std::vector<Colour>& colours_;
  std::vector<int> by_rarity_;
  int valence_[kMaxColours] = {}, optional_[kMaxColours] = {}, left_[kMaxColours] = {};
  StepSet steps_ = 0;
  int total_left_ = 0, needed_ = 0, hydrogens_ = 0, most_hydrogens_ = 0;

  static StepSet steps_to(int colour) { return bits_below(kMaxOrder) << step_of(colour, 1); }
};

}  // namespace bib2aug
