(** Two uses of the completeness of the reals, in the doubly negated form that needs no excluded middle. *)

From CrowKimura Require Export Spec Sums Markov.

Lemma lub_nearly_attained E c eps : is_lub E c -> 0 < eps -> ~ ~ exists x, E x /\ c - eps < x.
Proof.
  intros [_ least] Heps none. enough (c <= c - eps) by lra. apply least. intros x Hx. apply Rnot_lt_le. eauto.
Qed.

(** What holds for short intervals on both sides of each point, and survives joining, holds for [a, b]. *)
Lemma local_to_global (Q : R -> R -> Prop) a b :
  a <= b -> (forall x y z, Q x y -> Q y z -> Q x z) ->
  (forall c, a <= c <= b -> exists delta, 0 < delta /\
     forall x, a <= x <= b -> Rabs (x - c) < delta -> (x <= c -> Q x c) /\ (c <= x -> Q c x)) ->
  ~ ~ Q a b.
Proof.
  intros Hab join local fails. set (E x := a <= x <= b /\ Q a x).
  assert (start : E a).
  { destruct (local a) as (delta & Hdelta & H); [lra|]. split; [lra|]. apply H; split_Rabs; lra. }
  assert (bounded : is_upper_bound E b) by now intros x [].
  destruct (completeness E) as [c Hc]; [now exists b | now exists a |].
  assert (within : a <= c <= b) by (split; now apply Hc). destruct (local c within) as (delta & Hdelta & H).
  apply (lub_nearly_attained E c delta Hc Hdelta). intros (x & Ex & near). pose proof (proj1 Hc x Ex).
  destruct Ex as [Hx Qx].
  assert (further : forall y, c <= y <= b -> y < c + delta -> Q a y).
  { intros y Hy close. apply (join _ x _ Qx), (join _ c); [apply (H x) | apply (H y)]; split_Rabs; lra. }
  destruct (Rlt_le_dec b (c + delta)); [apply fails, further; lra|].
  enough (c + delta / 2 <= c) by lra. apply Hc. split; [|apply further]; lra.
Qed.
