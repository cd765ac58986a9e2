// Chooses which states to expand, where there is one dimension. No answer rests on its choices.
//
// It probes depth first for a strategy within a budget, and learns bounds on the way back. Such
// bounds rise slowly around a cycle, so now and then it solves the explored part exactly.
#pragma once

#include "../../mwrg_engine/native/explorer.hpp"
#include "estimates.hpp"
#include "graph.hpp"
#include "successors.hpp"

namespace mwrg::planning {

class Search {
 public:
  // From now on, every state must be expanded by way of this.
  Search(Explorer& explorer, const Successors& successors, Estimates& estimates, const Task& task)
      : explorer_(explorer),
        successors_(successors),
        estimates_(estimates),
        task_(task),
        truth_(task),
        graph_(explorer.vertices()) {}

  void expand(Vertex vertex) {
    const std::size_t first = explorer_.tails.size();
    explorer_.expand(vertex);
    catch_up();
    for (std::size_t e = first; e < explorer_.tails.size(); ++e) {
      graph_.add(explorer_.tails[e], explorer_.heads[e], successors_.weight_of(explorer_.tags[e]));
    }
    lower_[vertex] = kNever;
    for (Number e = graph_.first_out[vertex]; e != kNone; e = graph_.edges[e].next_out) {
      if (graph_.is_chance(graph_.edges[e].head)) back_up(graph_.edges[e].head, kNever);
    }
  }

  // Until there are this many vertices, or it is known whether the bound holds. With no bound,
  // which is -1, until the value is known.
  void run(std::size_t vertices, Cost bound) {
    catch_up();
    const auto is_settled = [&] {
      return lower_[0] >= upper_[0] || (bound >= 0 && (lower_[0] > bound || upper_[0] <= bound));
    };
    while (lower_.size() < vertices) {
      graph_.solve(upper_, best_, task_);
      graph_.solve(lower_, best_, task_);
      if (is_settled()) return;
      expand_some_tips();
      effort_ = 8 * static_cast<std::int64_t>(graph_.edges.size());
      while (effort_ > 0 && lower_.size() < vertices && !is_settled()) {
        probe(bound >= 0 ? bound : lower_[0], vertices);
      }
    }
  }

 private:
  struct Visit {
    Vertex vertex;
    Cost budget, former;
  };

  bool is_open(Vertex vertex) const {
    return graph_.vertices.kinds[vertex] == Kind::open && lower_[vertex] < upper_[vertex];
  }

  void catch_up() {
    estimates_.catch_up();
    for (std::size_t vertex = lower_.size(); vertex < graph_.vertices.size(); ++vertex) {
      bool is_target = !graph_.is_chance(vertex) && !estimates_.rows[vertex];
      if (is_target) {
        truth_.look_at(graph_.vertices.row(vertex));
        is_target = truth_.holds(task_.goal);
      }
      lower_.push_back(estimates_.rows[vertex]);
      upper_.push_back(is_target ? 0 : kNever);
    }
    graph_.first_out.resize(lower_.size(), kNone);
    graph_.first_in.resize(lower_.size(), kNone);
    budgets_.resize(lower_.size(), -1);
  }

  // Where the best strategy leaves the explored part, so that each round gets further.
  void expand_some_tips() {
    std::vector<Vertex> stack{0}, tips;
    std::vector<bool> is_seen(lower_.size());
    while (!stack.empty() && tips.size() < 8) {
      const Vertex vertex = stack.back();
      stack.pop_back();
      if (is_seen[vertex]) continue;
      is_seen[vertex] = true;
      if (is_open(vertex)) tips.push_back(vertex);
      for (Number e = graph_.first_out[vertex]; e != kNone; e = graph_.edges[e].next_out) {
        if (graph_.is_chance(vertex) || e == best_[vertex]) stack.push_back(graph_.edges[e].head);
      }
    }
    for (const Vertex vertex : tips) expand(vertex);
  }

  void probe(Cost budget, std::size_t vertices) {
    enter(0, budget);
    while (!path_.empty()) {
      const Visit visit = path_.back();
      Number next = kNone;
      if (effort_ > 0 && lower_.size() < vertices) {
        if (is_open(visit.vertex)) expand(visit.vertex);
        next = back_up(visit.vertex, visit.budget);
      }
      if (next != kNone) {
        enter(graph_.edges[next].head, visit.budget - graph_.edges[next].weight);
      } else {
        budgets_[visit.vertex] = visit.former;
        path_.pop_back();
      }
    }
  }

  void enter(Vertex vertex, Cost budget) {
    path_.push_back({vertex, budget, std::exchange(budgets_[vertex], budget)});
  }

  // Renews the vertex's bounds. If they leave the budget in doubt, it gives the edge to try next.
  Number back_up(Vertex vertex, Cost budget) {
    --effort_;
    if (graph_.first_out[vertex] == kNone) return kNone;
    const bool is_chance = graph_.is_chance(vertex);
    Cost lower = is_chance ? 0 : kNever, upper = lower;
    Number next = kNone;
    std::pair<Cost, Cost> best;
    for (Number e = graph_.first_out[vertex]; e != kNone; e = graph_.edges[e].next_out) {
      const Graph::Edge& edge = graph_.edges[e];
      const bool closes_free_cycle = !edge.weight && budgets_[edge.head] == budget;
      const Cost least = closes_free_cycle ? kNever : sum(edge.weight, lower_[edge.head]);
      const Cost most = sum(edge.weight, upper_[edge.head]);
      lower = is_chance ? std::max(lower, least) : std::min(lower, least);
      upper = is_chance ? std::max(upper, most) : std::min(upper, most);
      const std::pair<Cost, Cost> rank(is_chance ? -least : least, -edge.weight);
      if (most > budget && (next == kNone || rank <= best)) {
        best = rank;
        next = e;
      }
      --effort_;
      task_.spend(8);
    }
    lower_[vertex] = lower;
    upper_[vertex] = std::min(upper, upper_[vertex]);
    return lower > budget || upper_[vertex] <= budget ? kNone : next;
  }

  Explorer& explorer_;
  const Successors& successors_;
  Estimates& estimates_;
  const Task& task_;
  Truth truth_;
  Graph graph_;
  std::vector<Cost> lower_, upper_;
  std::vector<Cost> budgets_;  // Of each vertex's latest visit on the path, or -1.
  std::vector<Number> best_;
  std::vector<Visit> path_;
  std::int64_t effort_ = 0;
};

}  // namespace mwrg::planning
