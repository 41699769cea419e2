(** The central peak of Example 3.8: N = 2A, class A has fitness 1, and every other class has fitness 0.

    At the peak the two inflows add up to lambda + mu - 1. Each is compared with the fixed point y of the continued
    fraction for a constant [beta] = y (y + 1), which belongs to lambda + mu = 2 y + 1. *)

From Coq Require Import FunctionalExtensionality.
From CrowKimura Require Import LargeN Mirror.

Definition peak_at (A : Z) (i : Z) : R := if (i =? A)%Z then 1 else 0.

Lemma peak_mirror A mu : mirror (crow_kimura (2 * A) (peak_at A) mu mu) = crow_kimura (2 * A) (peak_at A) mu mu.
Proof.
  unfold mirror, reversed, crow_kimura, peak_at. cbn [size fitness forward backward].
  f_equal; extensionality i; rewrite ?minus_IZR; [now compare_classes | easy | unfold Rdiv; ring].
Qed.

Section OneSide.
  Context {A : Z} {mu lambda : R} {p : Z -> R} (HA : (1 <= A)%Z) (Hmu : 0 < mu).
  Context (He : equilibrium (crow_kimura (2 * A) (peak_at A) mu mu) lambda p).
  Local Notation below := (below (2 * A) (peak_at A) mu p).

  Let HN : (1 <= 2 * A)%Z := ltac:(lia).
  Let A_pos : 0 < IZR A := IZR_lt 0 A ltac:(lia).

  (** No [beta] exceeds the one next to the peak. *)
  Lemma below_peak_le y :
    0 <= y -> mu ^ 2 * (1 + 2 / IZR (2 * A)) = 4 * y * (y + 1) -> 2 * y + 1 <= lambda + mu -> below A <= y.
  Proof.
    intros Hy fixed Hlambda. apply (below_le HN Hmu He A); try easy; try lia. intros i Hi.
    apply Rle_trans with (1 := beta_le (2 * A) mu i (A * (A + 1)) ltac:(nia)).
    replace (_ * IZR _) with (mu ^ 2 * (1 + 2 / IZR (2 * A)) / 4) by (rewrite !mult_IZR, plus_IZR; field; lra).
    unfold peak_at. compare_classes. nra.
  Qed.

  (** The straight line from 0 at class 0 to y at the peak stays under [below]. *)
  Lemma below_peak_gt y : 0 < y -> mu ^ 2 = 4 * y * (y + 1) -> lambda + mu <= 2 * y + 1 -> y < below A.
  Proof.
    intros Hy fixed Hlambda. set (line i := y * (IZR i / IZR A)).
    assert (step : forall i, (0 <= i < A)%Z -> line i <= below i -> line (i + 1)%Z < below (i + 1)).
    { intros i Hi IH. destruct (below_next_ge HN Hmu He i (line i) (2 * y + 1)) as [pivot next]; [lia | easy | |].
      { unfold peak_at. compare_classes. lra. }
      apply Rmult_lt_reg_r with (1 := pivot), Rlt_le_trans with (2 := next), Rminus_gt_0_lt.
      replace (_ - _) with (line (i + 1)%Z * (IZR (A - i) / IZR A)).
      - unfold line. repeat apply Rmult_lt_0_compat; auto using Rinv_0_lt_compat; apply IZR_lt; lia.
      - unfold beta, line, Rdiv. rewrite Rpow_mult_distr, fixed, !mult_IZR, !minus_IZR, mult_IZR, plus_IZR.
        field. lra. }
    replace y with (line A) by (unfold line; field; lra).
    generalize (step (A - 1)%Z). rewrite Z.sub_add. intros last. apply last; [lia|].
    apply (upward (fun i => line i <= below i) 0 A); [| auto using Rlt_le | lia].
    rewrite below_first. unfold line. lra.
  Qed.
End OneSide.

Lemma fixed_point c : 0 < c -> exists y, 0 < y /\ c = 4 * y * (y + 1) /\ sqrt (1 + c) = 2 * y + 1.
Proof.
  intros Hc. exists ((sqrt (1 + c) - 1) / 2). generalize (sqrt_pos (1 + c)) (sqrt_sqrt (1 + c) ltac:(lra)). nra.
Qed.

Lemma peak_bounds {A mu lambda p} :
  (1 <= A)%Z -> 0 < mu -> equilibrium (crow_kimura (2 * A) (peak_at A) mu mu) lambda p ->
  sqrt (1 + mu ^ 2) - mu < lambda <= sqrt (1 + mu ^ 2 * (1 + 2 / IZR (2 * A))) - mu.
Proof.
  intros HA Hmu He. assert (HN : (1 <= 2 * A)%Z) by lia. set (q := reversed (2 * A) p).
  pose proof (mirror_equilibrium (crow_kimura_irreducible _ _ _ _ HN Hmu Hmu) He) as Hq.
  rewrite peak_mirror in Hq. change (reversed _ p) with q in Hq.
  assert (peak : below (2 * A) (peak_at A) mu p A + below (2 * A) (peak_at A) mu q A = lambda + mu - 1).
  { unfold below at 2, q. rewrite <- peak_mirror, (mirror_below (crow_kimura (2 * A) (peak_at A) mu mu)).
    unfold reversed. cbn [size crow_kimura]. replace (2 * A - A)%Z with A by lia.
    etransitivity; [apply (inflow_sum HN He); lia|]. unfold peak_at. now compare_classes. }
  split.
  - destruct (fixed_point (mu ^ 2)) as (y & Hy & fixed & ->); [nra|].
    generalize (below_peak_gt HA Hmu He y Hy fixed) (below_peak_gt HA Hmu Hq y Hy fixed). lra.
  - assert (0 < 2 / IZR (2 * A)) by (apply Rdiv_lt_0_compat; apply IZR_lt; lia).
    destruct (fixed_point (mu ^ 2 * (1 + 2 / IZR (2 * A)))) as (y & Hy%Rlt_le & fixed & ->); [nra|].
    generalize (below_peak_le HA Hmu He y Hy fixed) (below_peak_le HA Hmu Hq y Hy fixed). lra.
Qed.

(** The upper bound, replaced by its tangent at 1 / N = 0. *)
Lemma peak_rate {A mu lambda p} :
  (1 <= A)%Z -> 0 < mu -> equilibrium (crow_kimura (2 * A) (peak_at A) mu mu) lambda p ->
  0 < lambda - (sqrt (1 + mu ^ 2) - mu) <= mu ^ 2 / sqrt (1 + mu ^ 2) / IZR (2 * A).
Proof.
  intros HA Hmu He. pose proof (peak_bounds HA Hmu He) as bounds. assert (0 < IZR (2 * A)) by (apply IZR_lt; lia).
  assert (0 < sqrt (1 + mu ^ 2)) by (apply sqrt_lt_R0; nra). pose proof (pow2_sqrt (1 + mu ^ 2) ltac:(nra)) as square.
  set (s := sqrt (1 + mu ^ 2)) in *. set (d := mu ^ 2 / s / IZR (2 * A)).
  assert (0 < d) by (repeat apply Rdiv_lt_0_compat; nra).
  enough (sqrt (1 + mu ^ 2 * (1 + 2 / IZR (2 * A))) <= s + d) by lra.
  rewrite <- (sqrt_pow2 (s + d)) by lra. apply sqrt_le_1_alt.
  replace (mu ^ 2 * _) with (mu ^ 2 + 2 * s * d) by (unfold d; field; lra). nra.
Qed.

(** sqrt (1 + mu^2) - mu < lambda_N <= sqrt (1 + mu^2 (1 + 2 / N)) - mu, for every even N. *)
Theorem central_peak_bounds (A : Z) (mu : R) :
  (1 <= A)%Z -> 0 < mu ->
  at_equilibrium (crow_kimura (2 * A) (peak_at A) mu mu) (fun lambda _ =>
    sqrt (1 + mu ^ 2) - mu < lambda <= sqrt (1 + mu ^ 2 * (1 + 2 / IZR (2 * A))) - mu).
Proof. intros HA Hmu. apply at_crow_kimura; [lia | easy |]. intros lambda p. now apply peak_bounds. Qed.

(** The error of the limit formula is positive and at most mu^2 / (N sqrt (1 + mu^2)). *)
Theorem central_peak_rate (A : Z) (mu : R) :
  (1 <= A)%Z -> 0 < mu ->
  at_equilibrium (crow_kimura (2 * A) (peak_at A) mu mu) (fun lambda _ =>
    0 < lambda - (sqrt (1 + mu ^ 2) - mu) <= mu ^ 2 / sqrt (1 + mu ^ 2) / IZR (2 * A)).
Proof. intros HA Hmu. apply at_crow_kimura; [lia | easy |]. intros lambda p. now apply peak_rate. Qed.

(** lambda_N tends to sqrt (1 + mu^2) - mu along the even N. *)
Theorem central_peak_limit (mu : R) :
  0 < mu ->
  forall eps, 0 < eps -> exists A0, forall A, (A0 <= A)%Z ->
  at_equilibrium (crow_kimura (2 * A) (peak_at A) mu mu) (fun lambda _ =>
    Rabs (lambda - (sqrt (1 + mu ^ 2) - mu)) < eps).
Proof.
  intros Hmu eps Heps. destruct (large_enough (mu ^ 2 / sqrt (1 + mu ^ 2)) eps Heps) as [N0 small].
  exists (Z.max 1 N0). intros A HA. apply at_crow_kimura; [lia | easy |]. intros lambda p He.
  apply peak_rate in He; [| lia | easy]. specialize (small (2 * A)%Z ltac:(lia)). rewrite Rabs_pos_eq; lra.
Qed.
