// A frontier within a factor 1 + epsilon. Near labels of a slot are merged under a shared lower
// bound, their apex, and it is the apexes that are ordered and compared.
#pragma once

#include <queue>

#include "fronts/list_front.hpp"
#include "searches/combiner.hpp"

namespace mwrg {

template <class AnyPoint>
class ApproximateSearch {
 public:
  using Point = AnyPoint;
  using Number = NumberOf<Point>;

  ApproximateSearch(const Request<Number>& request, const Arena<Point>& arena,
                    LabelTable<Number>& table, Watch& watch)
      : arena_(arena),
        table_(table),
        watch_(watch),
        epsilon_parts_(request.epsilon_parts),
        fronts_(arena, false, watch),
        open_(arena.slot_count()) {}

  void run() {
    for (const Vertex target : arena_.targets()) {
      offer(target, arena_.own_slot(target), {arena_.potential(target), arena_.potential(target)});
    }
    while (!queue_.empty()) {
      level_ = queue_.open(watch_);
      queue_.drain([&](const Event& event) { due_.push({event.slot, event.vertex}); }, watch_);
      while (!due_.empty()) {
        const auto [slot, vertex] = due_.top();
        due_.pop();
        visit(vertex, slot);
      }
    }
  }

 private:
  using Label = Estimate<Point>;

  // Says that a slot may have an open label at this level.
  struct Event {
    Number level;
    Slot slot;
    Vertex vertex;
    const Number& key() const { return level; }
  };
  using Due = std::pair<Slot, Vertex>;

  // The most that may be ensured in place of `apex`, rounded down.
  Point stretched(Point apex) const {
    for (Number& amount : apex) {
      if constexpr (std::is_same_v<Number, Natural>) {
        amount = amount + (amount * epsilon_parts_ >> epsilon_bits);
      } else {
        const std::int64_t low = static_cast<std::int64_t>(amount & ((1 << epsilon_bits) - 1));
        amount += (amount >> epsilon_bits) * static_cast<Number>(epsilon_parts_) +
                  static_cast<Number>(low * epsilon_parts_ >> epsilon_bits);
      }
    }
    return apex;
  }

  // Whether a point of the start already serves for all that the apex can lead to.
  bool is_served(const Point& apex) {
    watch_.spend(1 + found_.size());
    const Point allowed = stretched(apex);
    return std::any_of(found_.rbegin(), found_.rend(),
                       [&](const Point& point) { return at_most(point, allowed); });
  }

  bool absorb(Label& label, const Label& other) const {
    const Point apex = meet(label.apex, other.apex);
    const Point allowed = stretched(apex);
    const bool own_fits = at_most(label.ensured, allowed);
    const bool other_fits = at_most(other.ensured, allowed);
    if (!own_fits && !other_fits) return false;
    if (!own_fits || (other_fits && total(other.ensured) < total(label.ensured))) label.ensured = other.ensured;
    label.apex = apex;
    return true;
  }

  static Number total(const Point& point) {
    Number result{};
    for (const Number& amount : point) result = result + (amount >> 0);
    return result;
  }

  void offer(Vertex vertex, Slot slot, const Label& label) {
    watch_.spend(1 + fronts_[slot].size());
    if (!at_most(label.apex, arena_.limit()) || fronts_[slot].covers(label.apex)) return;
    open_[slot].push_back(label);
    if (label.apex[0] == level_ && started_) {
      due_.push({slot, vertex});
    } else {
      queue_.push({label.apex[0], slot, vertex});
    }
  }

  void visit(Vertex vertex, Slot slot) {
    started_ = true;
    std::vector<Label>& open = open_[slot];
    watch_.spend(1 + open.size());
    const auto least = std::min_element(open.begin(), open.end(),
                                        [](const Label& left, const Label& right) { return left.apex < right.apex; });
    if (least == open.end() || least->apex[0] != level_) return;
    Label label = *least;
    *least = open.back();
    open.pop_back();
    if (fronts_[slot].covers(label.apex) || is_served(label.apex)) return;
    std::erase_if(open, [&](const Label& other) { return covers(label.apex, other.apex) || absorb(label, other); });
    fronts_[slot].add(label);
    const Slot own = arena_.own_slot(vertex);
    if (slot != own) {
      for (const Label& candidate : fronts_.candidates(vertex, slot, label)) offer(vertex, own, candidate);
      return;
    }
    ++watch_.labels;
    arena_.record(table_, vertex, label.ensured);
    if (vertex == arena_.start()) return found_.push_back(label.ensured);
    for (const auto& arc : arena_.arcs_into(vertex)) offer(arc.tail, arc.slot, sum(label, arc.weight));
  }

  const Arena<Point>& arena_;
  LabelTable<Number>& table_;
  Watch& watch_;
  const std::uint32_t epsilon_parts_;
  Combiner<ListFront<Label>> fronts_;
  std::vector<std::vector<Label>> open_;
  std::vector<Point> found_;
  Number level_{};
  bool started_ = false;
  LevelQueue<Number, Event> queue_;
  std::priority_queue<Due, std::vector<Due>, std::greater<>> due_;
};

}  // namespace mwrg
