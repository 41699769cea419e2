(** Approach B for the central peak: the mean fitness is the root of a series. *)

From CrowKimura Require Export CentralEntries.
From CrowKimura Require Import Resolvent PeakSymmetry.

Lemma even_terms g l : (forall k, g (2 * k + 1)%nat = 0) -> infinite_sum g l -> infinite_sum (fun k => g (2 * k)%nat) l.
Proof.
  intros odd H. apply (limit_ext _ _ _ _ (limit_subsequence (sum_f_R0 g) l (Nat.mul 2) ltac:(lia) H)); [|easy].
  induction n as [|n IH]; [easy|]. rewrite tech5, <- IH. replace (2 * S n)%nat with (S (S (2 * n))) by lia.
  rewrite !tech5, <- (Nat.add_1_r (2 * n)), odd. ring.
Qed.

Section Peak.
  Variables (A : Z) (mu : R).
  Hypotheses (HA : (1 <= A)%Z) (Hmu : 0 < mu).

  (** The series as the paper writes it, with all its terms and with the even ones. *)
  Theorem series_at_peak :
    at_equilibrium (peak_model mu (2 * A)) (fun lambda p =>
      let u := mu / lambda in
      0 < lambda /\ lambda = p A /\
      infinite_sum (fun k => u ^ k / (1 + u) ^ (k + 1) * central_entry A k * p A) (lambda * p A) /\
      infinite_sum (fun k => u ^ (2 * k) / (1 + u) ^ (2 * k + 1) * central_entry A (2 * k)) lambda).
  Proof.
    apply at_peak; [easy ..|]. intros lambda p He u. destruct (peak_mean_range HA Hmu He) as [pos _].
    assert (series : infinite_sum (fun k => u ^ k / (1 + u) ^ (k + 1) * central_entry A k * p A) (lambda * p A)).
    { apply (limit_ext _ _ _ _ (equilibrium_by_series (2 * A) _ mu lambda p ltac:(lia) Hmu He pos A ltac:(lia)));
        [|easy].
      intros n. apply sum_eq. intros k _.
      rewrite acts_sum, (sum_single _ 0 A) by (lia || (intros; compare_classes; ring)).
      compare_classes. unfold central_entry, u. ring. }
    rewrite (peak_frequency HA Hmu He) in *. repeat split; [easy ..|].
    apply (even_terms (fun k => u ^ k / (1 + u) ^ (k + 1) * central_entry A k)).
    - intros k. rewrite odd_entries_vanish by easy. ring.
    - apply (limit_ext _ _ _ _ (limit_scaled (/ lambda) _ _ series)); intros; rewrite <- ?scal_sum; field; lra.
  Qed.

  Lemma sigma_range lambda : 0 < lambda -> 0 < mu / (lambda + mu) < 1.
  Proof. intros H. assert (mu / (lambda + mu) * (lambda + mu) = mu) by (field; lra). nra. Qed.

  Lemma root_falls x y : series_root A mu x -> series_root A mu y -> x <= y -> y <= x.
  Proof.
    intros [Hx sum_x] [Hy sum_y] order. apply Rplus_le_reg_r with mu. eapply Rle_cv_lim; [|exact sum_y | exact sum_x].
    intros n. apply sum_Rle. intros k _. apply Rmult_le_compat_l; [now apply entry_nonneg|].
    rewrite <- !pow_mult. apply pow_incr. split; [now apply Rlt_le, sigma_range|].
    apply Rmult_le_compat_l, Rinv_le_contravar; lra.
  Qed.

  (** The mean fitness is the only positive root of lambda + mu = the sum of b^(2k) (mu / (lambda + mu))^(2k). *)
  Theorem root_of_series :
    at_equilibrium (peak_model mu (2 * A)) (fun lambda _ => forall x, series_root A mu x <-> x = lambda).
  Proof.
    apply at_peak; [easy ..|]. intros lambda p He.
    destruct (proj2 series_at_peak lambda p He) as (pos & _ & _ & series).
    assert (root : series_root A mu lambda).
    { split; [easy|]. apply (limit_ext _ _ _ _ (limit_scaled (1 + mu / lambda) _ _ series)); [|field; lra].
      intros n. rewrite scal_sum. apply sum_eq. intros k _. unfold series_term. rewrite <- pow_mult, pow_add, pow_1.
      pose proof (Rdiv_lt_0_compat _ _ Hmu pos). set (u := mu / lambda) in *.
      replace (mu / (lambda + mu)) with (u * / (1 + u)) by (unfold u; field; lra).
      rewrite Rpow_mult_distr, pow_inv. field. split; [apply pow_nonzero|]; lra. }
    intros x. split; [|now intros ->]. intros Hx. generalize (root_falls _ _ Hx root) (root_falls _ _ root Hx). lra.
  Qed.

  (** At any trial value the terms from K on sum to at most the K-th, divided by 1 - sigma. *)
  Theorem tail_of_series x K n :
    0 < x -> 0 <= sum_f_R0 (fun k => series_term A mu x (K + k)) n <= series_term A mu x K / (1 - (mu / (x + mu)) ^ 2).
  Proof.
    intros Hx%sigma_range. unfold series_term. assert (Hs : 0 < (mu / (x + mu)) ^ 2 < 1) by nra.
    revert Hs. generalize ((mu / (x + mu)) ^ 2). intros s Hs.
    assert (nonneg : forall k, 0 <= central_entry A (2 * k) * s ^ k).
    { intros k. apply Rmult_le_pos; [now apply entry_nonneg | apply pow_le; lra]. }
    split; [now apply cond_pos_sum|].
    apply Rle_trans with (sum_f_R0 (fun k => s ^ k * (central_entry A (2 * K) * s ^ K)) n).
    - apply sum_Rle. intros k _. generalize (entries_fall A HA K (K + k) ltac:(lia)) (pow_lt s (K + k) (proj1 Hs)).
      rewrite pow_add. nra.
    - rewrite <- scal_sum, tech3 by lra. apply Rmult_le_compat_l; [easy|].
      generalize (pow_lt s (S n) (proj1 Hs)) (Rinv_0_lt_compat (1 - s) ltac:(lra)). nra.
  Qed.
End Peak.
