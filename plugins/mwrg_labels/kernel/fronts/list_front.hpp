// The front for any kind of label: a list. `staircase.hpp` describes the interface.
#pragma once

#include "fronts/estimate.hpp"
#include "support/array.hpp"

namespace mwrg {

template <class AnyLabel>
class ListFront {
 public:
  using Label = AnyLabel;
  using Point = PointOf<Label>;

  ListFront(std::size_t /*dimensions*/, bool /*vector_instructions*/) {}

  std::size_t size() const { return labels_.size(); }
  [[gnu::always_inline]] void prefetch() const { prefetch_end(labels_); }
  void clear() { labels_.clear(); }

  bool covers(const Point& point) const {
    for (std::size_t place = labels_.size(); place-- > 0;) {
      if (mwrg::covers(point_of(labels_[place]), point)) return true;
    }
    return false;
  }

  bool add(const Label& label) {
    if (covers(point_of(label))) return false;
    insert(label);
    return true;
  }

  void insert(const Label& label) {
    std::erase_if(labels_,
                  [&](const Label& old) { return mwrg::covers(point_of(label), point_of(old)); });
    labels_.push_back(label);
  }

  template <class Visit>
  void for_each_join(const Label& label, Visit visit) const {
    for (const Label& other : labels_) visit(join(label, other));
  }

 private:
  std::vector<Label> labels_;
};

}  // namespace mwrg
