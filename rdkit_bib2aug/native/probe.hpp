// Looks at the search tree without searching it:
// an even cut into spans, and a random descent that estimates its size.
#pragma once

#include <algorithm>
#include <random>
#include <vector>

#include "search.hpp"

namespace bib2aug {

// Cuts the tree into consecutive spans: at least `wanted`, unless it has fewer nodes at any depth.
// The search by parts has dear nodes, and makes do with fewer once a fixed amount of work is spent.
// The cut depends on the problem alone.
inline std::vector<Span> cut_into_spans(const Plan& plan, std::size_t wanted) {
  Search search(plan, Format::kCount, Effort::kSteady);
  constexpr std::uint64_t kMostWork = 6'000'000;
  const auto is_spent = [&] { return plan.blueprint && search.burnt() > kMostWork; };
  std::vector<Position> nodes{{}};
  for (bool deeper = true; deeper && nodes.size() < wanted;) {
    std::vector<Position> next;
    deeper = false;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const std::size_t before = next.size();
      if (before + nodes.size() - i >= 2 * wanted || is_spent() ||
          search.expand(nodes[i], next).graphs)
        next.push_back(nodes[i]);
      else
        deeper |= next.size() > before;
    }
    nodes = std::move(next);
  }
  std::vector<Span> spans{{}};
  for (std::size_t i = 1; i < nodes.size(); ++i) {
    spans.back().end = nodes[i];
    spans.push_back({nodes[i], {}});
  }
  return spans;
}

struct Descent {
  double graphs = 0, nodes = 0;  // unbiased estimates for the whole tree
  std::string data;              // the results that were met
};

// Follows `width` random nodes from depth to depth, each standing for those left out.
inline Descent descend(Search& search, std::size_t width, std::uint64_t random_seed) {
  std::mt19937_64 random(random_seed);
  Descent descent;
  std::vector<Position> nodes{{}};
  for (double weight = 1; !nodes.empty();) {
    std::vector<Position> children;
    for (const Position& node : nodes) {
      const Batch batch = search.expand(node, children);
      descent.graphs += weight * static_cast<double>(batch.graphs);
      descent.nodes += weight * static_cast<double>(batch.nodes - node.size());
      descent.data += batch.data;
    }
    // One child from each of `width` equal stretches: neighbours are alike, so this beats a draw.
    const double stride = std::max(1.0, static_cast<double>(children.size()) / width);
    nodes.clear();
    for (std::size_t i = 0; i < std::min(width, children.size()); ++i) {
      const double offset = static_cast<double>(random() >> 11) / bit(53);
      const auto pick = static_cast<std::size_t>((i + offset) * stride);
      nodes.push_back(children[std::min(pick, children.size() - 1)]);
    }
    weight *= stride;
  }
  return descent;
}

}  // namespace bib2aug
