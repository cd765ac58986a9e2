// One dimension, or several spelt as one number under the lexicographic order: one label a vertex.
#pragma once

#include "label_table.hpp"
#include "support/level_queue.hpp"
#include "support/rows.hpp"

namespace mwrg {

template <class Number>
class SingleSearch {
 public:
  SingleSearch(const Request<Number>& request, LabelTable<Number>& table, Watch& watch)
      : game_(request.game),
        start_(request.start.value_or(none)),
        keep_labels_(request.keep_labels),
        table_(table),
        watch_(watch),
        best_(game_.vertex_count, request.limits[0] + Number{1}),
        unanswered_(game_.vertex_count, 0),
        blocked_(game_.penalties ? game_.vertex_count : 0, Number{}) {
    incoming_ = Rows<Arc>(game_.vertex_count, [&](auto put) {
      for (Edge edge = 0; edge < game_.edge_count; ++edge) {
        put(game_.heads[edge], [&] { return enter(edge); });
      }
    });
  }

  void run() {
    for (Vertex vertex = 0; vertex < game_.vertex_count; ++vertex) {
      if (game_.is_target[vertex]) propose(vertex, Number{});
    }
    while (!queue_.empty() && !finished_) {
      queue_.open(watch_);
      queue_.drain([&](const Event& event) { handle(event); }, watch_);
    }
  }

 private:
  struct Arc {
    Number weight;
    Vertex tail;
    Edge edge;
  };

  // The value of a vertex or, where `edge` is not `none`, that of one of its edges.
  struct Event {
    Number value;
    Vertex vertex;
    Edge edge;
    const Number& key() const { return value; }
  };

  Number penalty(Edge edge) const { return game_.penalties->template at<Number>(edge); }

  Arc enter(Edge edge) {
    const Vertex tail = game_.tails[edge];
    if (game_.is_player2[tail]) ++unanswered_[tail];
    if (game_.penalties) blocked_[tail] = blocked_[tail] + penalty(edge);
    watch_.spend(1);
    return {game_.weights[0].template at<Number>(edge), tail, edge};
  }

  void propose(Vertex vertex, const Number& value) {
    if (value >= best_[vertex]) return;
    best_[vertex] = value;
    queue_.push({value, vertex, none});
    incoming_.prefetch(vertex);
    table_.prefetch(vertex);
  }

  void handle(const Event& event) {
    if (event.edge != none) return answer(event);
    if (event.value != best_[event.vertex]) return;
    ++watch_.labels;
    if (keep_labels_ || event.vertex == start_) *table_.append(event.vertex) = event.value;
    if (event.vertex == start_) finished_ = true;
    for (const Arc& arc : incoming_[event.vertex]) {
      const Number value = event.value + arc.weight;
      if (value >= best_[arc.tail]) continue;
      if (game_.is_player2[arc.tail] || game_.penalties) {
        queue_.push({value, arc.tail, arc.edge});
      } else {
        propose(arc.tail, value);
      }
    }
  }

  // A vertex's edges are answered in order of value, so each is the worst so far.
  void answer(const Event& event) {
    const Vertex vertex = event.vertex;
    if (game_.is_player2[vertex]) {
      if (--unanswered_[vertex] == 0) propose(vertex, event.value);
    } else {
      blocked_[vertex] = blocked_[vertex] - penalty(event.edge);
      propose(vertex, event.value + blocked_[vertex]);
    }
  }

  const Game& game_;
  const Vertex start_;
  const bool keep_labels_;
  LabelTable<Number>& table_;
  Watch& watch_;
  Array<Number> best_;
  Array<Edge> unanswered_;
  // The penalty for blocking all the edges that are not answered yet.
  Array<Number> blocked_;
  Rows<Arc> incoming_;
  LevelQueue<Number, Event> queue_;
  bool finished_ = false;
};

}  // namespace mwrg
