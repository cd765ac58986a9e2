// The labels that a search has settled, in the order in which it settled them.
//
// Each label follows from earlier ones, so strategies can be read off the table, and the searches
// keep no pointers for them.
#pragma once

#include <algorithm>
#include <memory>
#include <new>
#include <optional>
#include <unordered_map>

#include "label_sink.hpp"
#include "support/array.hpp"

namespace mwrg {

using Label = std::uint32_t;

template <class Number>
class LabelTable {
 public:
  // In an `exact` table, no label of a vertex is dominated by one with a smaller first coordinate.
  LabelTable(Vertex vertex_count, std::size_t dimensions, bool exact)
      : dimensions_(dimensions), exact_(exact), lists_(vertex_count, List{none, none}) {}

  // If there is one, it gets the labels, and the table stays empty.
  LabelSink<Number>* sink = nullptr;

  std::size_t dimensions() const { return dimensions_; }
  bool is_exact() const { return exact_; }
  std::size_t size() const { return size_; }

  [[gnu::always_inline]] void prefetch(Vertex vertex) const { __builtin_prefetch(&lists_[vertex]); }

  // Appends a label, and returns the place where its coordinates are to be written.
  Number* append(Vertex vertex) {
    if (sink) return sink->append(vertex);
    if (size_ % page_size == 0) add_page();
    List& list = lists_[vertex];
    (list.first == none ? list.first : next(list.last)) = size_;
    next(list.last = size_) = none;
    return &pages_.back().coordinates[size_++ % page_size * dimensions_];
  }

  void move_labels(Vertex from, Vertex to) { std::swap(lists_[from], lists_[to]); }

  const Number* point(Label label) const {
    return &pages_[label / page_size].coordinates[label % page_size * dimensions_];
  }

  // The minimal labels among the vertex's first `at_most`, in ascending order.
  std::vector<Label> frontier(Vertex vertex, std::size_t at_most) const {
    std::vector<Label> minimal;
    Label latest = 0;
    for (const Label label : sorted_labels(vertex, at_most)) {
      // The exact searches settle no label that an earlier one of the same search covers.
      const bool is_safe = exact_ && dimensions_ > 2 && label >= latest;
      if (is_safe || !is_dominated(label, minimal)) minimal.push_back(label);
      latest = std::max(latest, label);
    }
    return minimal;
  }

  // Of the vertex's labels before `before` that are within `budget`, one that is least in the
  // last dimension.
  std::optional<Label> cheapest(Vertex vertex, const std::vector<Number>& budget, Label before) {
    auto [entry, is_new] = looked_up_.try_emplace(vertex);
    if (is_new) entry->second = sorted_labels(vertex, size_);
    const std::vector<Label>& labels = entry->second;
    auto place = std::partition_point(labels.begin(), labels.end(),
                                      [&](Label label) { return point(label)[0] <= budget[0]; });
    std::optional<Label> best;
    const std::size_t last = dimensions_ - 1;
    while (place != labels.begin()) {
      const Label label = *--place;
      // With two dimensions the second only grows from here on.
      if (exact_ && dimensions_ == 2 && best && point(label)[0] < point(*best)[0]) break;
      if (label >= before || !is_within(point(label), budget.data(), 0)) continue;
      if (!best || point(label)[last] <= point(*best)[last]) best = label;
    }
    return best;
  }

 private:
  static constexpr std::uint32_t page_size = 1 << 12;

  struct Page {
    std::unique_ptr<Number[]> coordinates;
    std::unique_ptr<Label[]> next;
  };

  // A vertex's labels are linked, each to the next.
  struct List {
    Label first;
    Label last;
  };

  [[gnu::noinline]] void add_page() {
    if (size_ > none - page_size) throw std::bad_alloc();
    pages_.push_back({std::unique_ptr<Number[]>(new Number[page_size * dimensions_]),
                      std::unique_ptr<Label[]>(new Label[page_size])});
  }

  Label& next(Label label) const { return pages_[label / page_size].next[label % page_size]; }

  std::vector<Label> sorted_labels(Vertex vertex, std::size_t at_most) const {
    std::vector<Label> labels;
    for (Label label = lists_[vertex].first; label != none; label = next(label)) {
      if (labels.size() == at_most) break;
      labels.push_back(label);
    }
    const auto precedes = [&](Label left, Label right) {
      return std::lexicographical_compare(point(left), point(left) + dimensions_, point(right),
                                          point(right) + dimensions_);
    };
    if (!std::is_sorted(labels.begin(), labels.end(), precedes)) {
      std::stable_sort(labels.begin(), labels.end(), precedes);
    }
    return labels;
  }

  bool is_within(const Number* point, const Number* budget, std::size_t first_axis) const {
    return std::equal(point + first_axis, point + dimensions_, budget + first_axis,
                      std::less_equal<>());
  }

  bool is_dominated(Label label, const std::vector<Label>& minimal) const {
    // Where two dimensions are left to differ in, the latest minimal point is the only rival.
    const bool one_rival = dimensions_ <= (exact_ ? 3 : 2);
    for (auto rival = minimal.rbegin(); rival != minimal.rend(); ++rival) {
      if (is_within(point(*rival), point(label), 1)) return true;
      if (one_rival || (exact_ && point(*rival)[0] < point(label)[0])) break;
    }
    return false;
  }

  std::size_t dimensions_;
  bool exact_;
  Label size_ = 0;
  Array<List> lists_;
  std::vector<Page> pages_;
  std::unordered_map<Vertex, std::vector<Label>> looked_up_;
};

}  // namespace mwrg
