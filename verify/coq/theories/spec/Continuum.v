(** The words of the maximum principle (1.4), for a landscape r_i = r (i / N). *)

From CrowKimura Require Export Spec.

Definition sampled (r : R -> R) (mu : R) (N : Z) : model := crow_kimura N (fun i => r (IZR i / IZR N)) mu mu.

(** The values of [r] outside [0, 1] play no part. *)
Definition continuous_on_unit (r : R -> R) : Prop :=
  forall x eps, 0 <= x <= 1 -> 0 < eps ->
  exists delta, 0 < delta /\ forall y, 0 <= y <= 1 -> Rabs (y - x) < delta -> Rabs (r y - r x) < eps.

(** r(x) - g(x) *)
Definition net_fitness (r : R -> R) (mu x : R) : R := r x - mu * (1 - 2 * sqrt (x * (1 - x))).

(** [M] is the least upper bound of h on [0, 1]. *)
Definition supremum_on_unit (h : R -> R) (M : R) : Prop := is_lub (fun y => exists x, 0 <= x <= 1 /\ y = h x) M.
