; A rover fetches samples. Sand is quick, but the rover may sink, and must then be dug out.
(define (domain rover)
  (:requirements :typing :negative-preconditions :non-deterministic :numeric-fluents)
  (:types place)
  (:predicates (at ?p - place) (track ?from ?to - place) (sand ?from ?to - place)
               (sample-at ?p - place) (sampled ?p - place) (stuck))
  (:functions (hours) (charge) (length ?from ?to - place))

  (:action drive
    :parameters (?from ?to - place)
    :precondition (and (at ?from) (not (stuck)) (track ?from ?to))
    :effect (and (not (at ?from)) (at ?to)
                 (increase (hours) (length ?from ?to)) (increase (charge) 1)))

  (:action cross
    :parameters (?from ?to - place)
    :precondition (and (at ?from) (not (stuck)) (sand ?from ?to))
    :effect (and (not (at ?from)) (at ?to) (increase (hours) 1) (increase (charge) 2)
                 (oneof (and) (stuck))))

  (:action dig-out
    :precondition (stuck)
    :effect (and (not (stuck)) (increase (hours) 1.5) (increase (charge) 3)))

  (:action drill
    :parameters (?p - place)
    :precondition (and (at ?p) (sample-at ?p) (not (stuck)))
    :effect (and (sampled ?p) (increase (hours) 1) (increase (charge) 1))))
