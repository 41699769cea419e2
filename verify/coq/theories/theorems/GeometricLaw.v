(** The sum Z(mu) of (3.7) for the geometric landscape, from the equation Z(mu rho) = (1 - mu) Z(mu). *)

From CrowKimura Require Export PeriodicLaw Threshold.

Lemma constant_limit c : Un_cv (fun _ => c) c.
Proof. intros eps Heps. exists O. intros. now rewrite R_dist_eq. Qed.

Section Ratio.
  Context {rho : R} (Hrho : 0 < rho < 1).
  Local Notation r := (powerRZ rho).
  Local Notation term mu := (paper_term r mu 0).

  Lemma power_range n : 0 < rho ^ n <= 1.
  Proof. split; [apply pow_lt; lra | rewrite <- (pow1 n); apply pow_incr; lra]. Qed.

  Lemma scaled_range c n : 0 < c < 1 -> 0 < c * rho ^ n <= c.
  Proof. generalize (power_range n). nra. Qed.

  Lemma geometric_at j : (0 <= j)%Z -> r j = rho ^ Z.to_nat j.
  Proof. intros Hj. now rewrite pow_powerRZ, Z2Nat.id. Qed.

  Lemma geometric_peak : peak r 0.
  Proof.
    split; [lia|]. split; intros j Hj; [lia|]. rewrite geometric_at by lia. apply pow_lt_1_compat; [lra | lia].
  Qed.

  Lemma geometric_approaches : approaches r (fun _ => 0).
  Proof.
    intros eps Heps. destruct (power_small rho eps ltac:(lra) Heps) as [n small]. exists (Z.of_nat n). intros j Hj.
    rewrite geometric_at by lia. generalize (small (Z.to_nat j) ltac:(lia)) (power_range (Z.to_nat j)). intros.
    apply Rabs_def1; lra.
  Qed.

  Lemma geometric_nearly_periodic : nearly_periodic r.
  Proof. exists (fun _ => 0), 1%Z. auto using constant_period, geometric_approaches. Qed.

  Lemma geometric_threshold : threshold r 1.
  Proof.
    rewrite <- (Rminus_0_r 1). apply (convergent_threshold _ _ _ geometric_approaches (peak_supremum geometric_peak)).
  Qed.

  Lemma term_next mu n : term mu (S n) = term mu n * mu / (1 - rho * rho ^ n).
  Proof. cbn [paper_term]. now rewrite Z.add_0_l, <- pow_powerRZ. Qed.

  Lemma geometric_radius : sharp_radius r 1.
  Proof.
    split; [lra|]. intros mu Hmu. split.
    - intros defined. apply Rnot_le_lt. intros large. revert defined. apply (narrow_gaps_diverge Hmu geometric_peak 0).
      intros j _. generalize (powerRZ_lt rho j (proj1 Hrho)). simpl. lra.
    - intros small. destruct (below_threshold r mu 1) as (a & mass & Ha & H & _); [| | lra | now exists a, mass].
      + apply nearly_periodic_bounded, geometric_nearly_periodic.
      + apply geometric_threshold.
  Qed.

  Lemma term_scaled mu c n : term (mu * c) n = c ^ n * term mu n.
  Proof. induction n as [|n IH]; [simpl; ring|]. rewrite !term_next, IH. unfold Rdiv. simpl. ring. Qed.

  Lemma total_scaled mu mass : total_weight r mu 0 mass -> total_weight r (mu * rho) 0 ((1 - mu) * mass).
  Proof.
    intros H. apply (CV_shift _ 1). replace ((1 - mu) * mass) with (mass - mu * mass) by ring.
    eapply Un_cv_ext; [|apply (CV_minus _ _ _ _ (CV_shift' _ 1 _ H) (CV_mult _ _ _ _ (constant_limit mu) H))].
    intros n. cbv beta. rewrite Nat.add_1_r. induction n as [|n IH].
    - cbn [sum_f_R0]. rewrite !term_next. simpl. field. lra.
    - rewrite (tech5 _ (S n)), (tech5 (term (mu * rho)) (S n)), <- IH, term_scaled, (term_next mu (S n)), (tech5 _ n).
      pose proof (scaled_range rho (S n) Hrho). change (rho ^ S (S n)) with (rho * rho ^ S n). field. lra.
  Qed.

  Lemma excess_shrinks (s t : nat -> R) :
    s O = 1 -> t O = 1 -> (forall n, s (S n) <= rho * t (S n)) ->
      forall n, sum_f_R0 s n - 1 <= rho * (sum_f_R0 t n - 1).
  Proof. intros Hs Ht H. induction n as [|n IH]; simpl; [rewrite Hs, Ht | generalize (H n)]; lra. Qed.

  Lemma total_shrinks mu mass : 0 < mu -> total_weight r mu 0 mass -> (1 - mu) * mass - 1 <= rho * (mass - 1).
  Proof.
    intros Hmu H. refine (Rle_cv_lim (excess_shrinks (term (mu * rho)) (term mu) eq_refl eq_refl _) _ _).
    - intros n. rewrite term_scaled, <- weight_term.
      apply Rmult_le_compat_r; [apply (weight_nonneg Hmu geometric_peak)|].
      now apply scaled_range.
    - apply (CV_minus _ _ _ _ (total_scaled _ _ H) (constant_limit 1)).
    - apply (CV_mult _ _ _ _ (constant_limit rho) (CV_minus _ _ _ _ H (constant_limit 1))).
  Qed.

  Lemma shrinking (f : nat -> R) :
    (forall k, f (S k) - 1 <= rho * (f k - 1)) -> forall k, f k - 1 <= rho ^ k * (f O - 1).
  Proof.
    intros H. induction k as [|k IH]; simpl; [lra|]. generalize (H k) (Rmult_le_compat_l rho _ _ ltac:(lra) IH). lra.
  Qed.

  (** f / g rises along the sequence, and ends at most at 1. *)
  Lemma compare_along (c f g : nat -> R) :
    (forall k, 0 < c k /\ 0 <= f k /\ 1 <= g k /\ c k * f k <= f (S k) /\ g (S k) <= c k * g k) ->
    (forall k, f (S k) - 1 <= rho * (f k - 1)) -> f O <= g O.
  Proof.
    intros H shrinks. destruct (H O) as (_ & f0 & g0 & _).
    assert (rises : forall k, f O * g k <= g O * f k).
    { induction k as [|k IH]; [lra|]. destruct (H k) as (Hc & _ & _ & Hf & Hg).
      generalize (Rmult_le_compat_l _ _ _ f0 Hg) (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Hc) IH).
      generalize (Rmult_le_compat_l (g O) _ _ ltac:(lra) Hf). lra. }
    apply le_by_margin. intros eps Heps. destruct (power_beats rho (g O * (f O - 1)) eps ltac:(lra) Heps) as [k small].
    destruct (H k) as (_ & _ & gk & _). generalize (small k (le_n k)) (rises k) (Rmult_le_compat_l _ _ _ f0 gk).
    generalize (Rmult_le_compat_l (g O) _ _ ltac:(lra) (shrinking f shrinks k)). lra.
  Qed.

  Local Notation t := (fast_term rho).
  Local Notation ratio := (fast_ratio rho).

  Section Fast.
    Context {mu : R} (Hmu : 0 < mu < 1).

    Ltac ranges n :=
      pose proof (power_range n); pose proof (scaled_range rho n Hrho); pose proof (scaled_range mu n Hmu).

    Lemma fast_ratio_pos n : 0 < ratio mu n.
    Proof. ranges n. apply Rdiv_lt_0_compat; apply Rmult_lt_0_compat; try apply pow_lt; lra. Qed.

    Lemma fast_term_pos n : 0 < t mu n.
    Proof. induction n; simpl; auto using Rlt_0_1, Rmult_lt_0_compat, fast_ratio_pos. Qed.

    Lemma fast_sum_ge n : 1 <= sum_f_R0 (t mu) n /\ t mu n <= sum_f_R0 (t mu) n.
    Proof. induction n as [|n IH]; [simpl | rewrite tech5; generalize (fast_term_pos (S n))]; lra. Qed.

    Lemma fast_term_scaled n : t (mu * rho) n = (1 - mu) * t mu n * (rho ^ n / (1 - mu * rho ^ n)).
    Proof.
      induction n as [|n IH]; [simpl; field; lra|]. cbn [fast_term]. rewrite IH. unfold fast_ratio.
      ranges n. pose proof (scaled_range mu (S n) Hmu). simpl in *. field. lra.
    Qed.

    Lemma fast_sum_scaled n :
      sum_f_R0 (t (mu * rho)) n = (1 - mu) * (sum_f_R0 (t mu) n + t mu (S n) * (1 - rho ^ S n)).
    Proof.
      induction n as [|n IH]; [simpl; unfold fast_ratio; simpl; field; lra|].
      rewrite !tech5, IH, fast_term_scaled. change (t mu (S (S n))) with (t mu (S n) * ratio mu (S n)).
      change (rho ^ S (S n)) with (rho * rho ^ S n). ranges (S n). unfold fast_ratio. field. lra.
    Qed.

    Lemma fast_term_shrinks n : t (mu * rho) (S n) <= rho * t mu (S n).
    Proof.
      rewrite fast_term_scaled. ranges n. pose proof (scaled_range mu (S n) Hmu). pose proof (fast_term_pos (S n)).
      apply Rmult_le_reg_r with (1 - mu * rho ^ S n); [lra|].
      replace (_ * (1 - mu * rho ^ S n)) with (t mu (S n) * (rho ^ S n * (1 - mu))) by (field; lra).
      rewrite (Rmult_comm rho), Rmult_assoc. apply Rmult_le_compat_l; [lra|]. apply Rmult_le_compat; simpl in *; lra.
    Qed.
  End Fast.

  Context {mu mass : R} (Hmu : 0 < mu < 1) (Hmass : total_weight r mu 0 mass).

  Let rate k := mu * rho ^ k.
  Let total k := euler_product rho mu k * mass.

  Lemma rate_range k : 0 < rate k < 1.
  Proof. generalize (scaled_range mu k Hmu). unfold rate. lra. Qed.

  Lemma rate_next k : rate (S k) = rate k * rho.
  Proof. unfold rate. simpl. ring. Qed.

  Lemma total_next k : total (S k) = (1 - rate k) * total k.
  Proof. unfold total, rate. simpl. ring. Qed.

  Lemma total_along k : total_weight r (rate k) 0 (total k).
  Proof.
    induction k as [|k IH]; [unfold rate, total; simpl; now rewrite Rmult_1_l, Rmult_1_r|].
    rewrite rate_next, total_next. now apply total_scaled.
  Qed.

  Lemma total_ge_1 k : 1 <= total k.
  Proof. apply (total_weight_ge_1 (proj1 (rate_range k)) geometric_peak (total_along k)). Qed.

  Lemma total_along_shrinks k : total (S k) - 1 <= rho * (total k - 1).
  Proof. rewrite total_next. apply total_shrinks; [apply rate_range | apply total_along]. Qed.

  Lemma fast_sum_le n : sum_f_R0 (t mu) n <= mass.
  Proof.
    enough (sum_f_R0 (t (rate 0)) n <= total 0) as H
      by (unfold rate, total in H; simpl in H; rewrite Rmult_1_r in H; lra).
    apply (compare_along (fun k => 1 - rate k) (fun k => sum_f_R0 (t (rate k)) n) total); intros k.
    all: pose proof (rate_range k) as Hk; rewrite rate_next.
    - rewrite total_next, (fast_sum_scaled Hk). pose proof (total_ge_1 k). destruct (fast_sum_ge Hk n).
      repeat split; try lra. apply Rmult_le_compat_l; [lra|].
      generalize (Rmult_le_pos _ (1 - rho ^ S n) (Rlt_le _ _ (fast_term_pos Hk (S n)))) (power_range (S n)). lra.
    - apply excess_shrinks; auto using fast_term_shrinks.
  Qed.

  Lemma fast_ratio_falls nu n :
    0 < nu <= mu -> nu * (rho ^ S n) ^ 2 / (1 - nu * rho ^ S n) <= ratio mu n * (1 - rho ^ S n).
  Proof.
    intros Hnu. pose proof (scaled_range rho n Hrho). pose proof (scaled_range mu n Hmu). pose proof (power_range n).
    assert (near : 0 < rho ^ S n <= rho ^ n) by (split; [apply power_range | simpl; clear - Hrho H1; nra]).
    assert (0 < nu * rho ^ S n <= mu * rho ^ n) by (split; [apply Rmult_lt_0_compat | apply Rmult_le_compat]; lra).
    replace (ratio mu n * _) with (mu * rho ^ n * rho ^ n / (1 - mu * rho ^ n))
      by (unfold fast_ratio; simpl; field; lra).
    replace (nu * (rho ^ S n) ^ 2) with (nu * rho ^ S n * rho ^ S n) by ring.
    apply Rmult_le_compat; [apply Rmult_le_pos | apply Rlt_le, Rinv_0_lt_compat | apply Rmult_le_compat
      | apply Rinv_le_contravar]; lra.
  Qed.

  Lemma fast_sum_rest n : ratio mu n < 1 -> mass <= sum_f_R0 (t mu) n + t mu (S n) / (1 - ratio mu n).
  Proof.
    intros falls. set (K := / (1 - ratio mu n)). assert (HK : 0 < K) by (apply Rinv_0_lt_compat; lra).
    set (g k := sum_f_R0 (t (rate k)) n + t (rate k) (S n) * K).
    enough (total 0 <= g O) as H by (unfold g, rate, total in H; rewrite pow_O, Rmult_1_r, Rmult_1_l in H; exact H).
    apply (compare_along (fun k => 1 - rate k) total g); [intros k | apply total_along_shrinks].
    pose proof (rate_range k) as Hk. pose proof (total_ge_1 k). destruct (fast_sum_ge Hk n) as [? _].
    pose proof (fast_term_pos Hk (S n)) as Ht. pose proof (Rmult_lt_0_compat _ _ Ht HK) as HtK.
    unfold g. rewrite total_next, rate_next, (fast_sum_scaled Hk), (fast_term_scaled Hk). repeat split; try lra.
    generalize (fast_ratio_falls (rate k) n (scaled_range mu k Hmu)). pose proof (scaled_range _ (S n) Hk).
    intros G%(Rmult_le_compat_l _ _ _ (Rlt_le _ _ HtK))%(Rmult_le_compat_l (1 - rate k)); [|lra].
    apply Rminus_le. apply Rle_minus in G. apply Rle_trans with (2 := G). right. unfold K. field. lra.
  Qed.

  Lemma fast_series : infinite_sum (t mu) mass.
  Proof.
    intros eps Heps. set (C := mu / ((1 - rho) * (1 - mu))).
    assert (bound : forall n, ratio mu n <= rho ^ n * C).
    { intros n. pose proof (scaled_range rho n Hrho). pose proof (scaled_range mu n Hmu). pose proof (power_range n).
      unfold C, fast_ratio, Rdiv. rewrite <- Rmult_assoc. apply Rmult_le_compat.
      - apply Rmult_le_pos; [lra | apply pow2_ge_0].
      - apply Rlt_le, Rinv_0_lt_compat, Rmult_lt_0_compat; lra.
      - generalize (Rmult_le_compat_l (rho ^ n) (mu * rho ^ n) mu). lra.
      - apply Rinv_le_contravar; [apply Rmult_lt_0_compat | apply Rmult_le_compat]; lra. }
    destruct (power_beats rho C (1 / 2)) as [n1 half]; [lra | lra |].
    destruct (power_beats rho (C * mass) (eps / 2)) as [n2 small]; [lra | lra |]. exists (n1 + n2)%nat. intros n Hn.
    specialize (half n ltac:(lia)). specialize (small n ltac:(lia)). specialize (bound n).
    pose proof (fast_sum_le n). pose proof (fast_sum_rest n ltac:(lra)). pose proof (fast_ratio_pos Hmu n).
    destruct (fast_sum_ge Hmu n) as [_ last]. pose proof (fast_term_pos Hmu n).
    enough (t mu (S n) / (1 - ratio mu n) <= mass * (rho ^ n * C) * / / 2)
      by (rewrite Rinv_inv in *; apply Rabs_def1; lra).
    apply Rmult_le_compat; [now apply Rlt_le, fast_term_pos | apply Rlt_le, Rinv_0_lt_compat | apply Rmult_le_compat
      | apply Rinv_le_contravar]; fold (t mu n); lra.
  Qed.

  Lemma generating_at_power k : infinite_sum (fun n => term mu n / mass * (rho ^ k) ^ n) (euler_product rho mu k).
  Proof.
    pose proof (total_weight_ge_1 (proj1 Hmu) geometric_peak Hmass).
    replace (euler_product rho mu k) with (/ mass * total k) by (unfold total; field; lra).
    eapply Un_cv_ext; [|apply (CV_mult _ _ _ _ (constant_limit (/ mass)) (total_along k))]. intros m. cbv beta.
    rewrite scal_sum. apply sum_eq. intros n _. unfold rate. rewrite term_scaled. lra.
  Qed.

  Lemma euler_product_tends : Un_cv (euler_product rho mu) (1 / mass).
  Proof.
    pose proof (total_weight_ge_1 (proj1 Hmu) geometric_peak Hmass).
    eapply Un_cv_ext; [|apply (CV_mult total _ 1 _) with (2 := constant_limit (/ mass))];
      [intros; unfold total; field; lra|].
    intros eps Heps. destruct (power_beats rho (total 0 - 1) eps ltac:(lra) Heps) as [n small]. exists n. intros k Hk.
    generalize (small k Hk) (shrinking total total_along_shrinks k) (total_ge_1 k). intros. apply Rabs_def1; lra.
  Qed.
End Ratio.

(** Both thresholds are 1, and the series of (3.7) diverges there. *)
Theorem geometric_thresholds rho :
  0 < rho < 1 ->
  peak (powerRZ rho) 0 /\ threshold (powerRZ rho) 1 /\ paper_threshold (powerRZ rho) 1 /\
  forall mu, 0 < mu -> formulas_defined (powerRZ rho) mu <-> mu < 1.
Proof.
  intros H. split; [now apply geometric_peak|]. split; [now apply geometric_threshold|].
  split; [apply sharp_radius_threshold|]; now apply geometric_radius.
Qed.

(** Below the threshold, 1 / p_0 tends to the sum of the fast series, whose rest is at most a geometric series.
    The limit's generating function at rho^k is the product of k factors (1 - mu) (1 - mu rho) ..., and p_0 tends to the
    infinite product: Lemma 7 of docs/audit-proofs.md. *)
Theorem geometric_law rho mu :
  0 < rho < 1 -> 0 < mu < 1 ->
  exists mass, formulas_give_limit (powerRZ rho) mu 0 mass /\
    infinite_sum (fast_term rho mu) mass /\
    (forall n, fast_ratio rho mu n < 1 ->
       0 <= mass - sum_f_R0 (fast_term rho mu) n <= fast_term rho mu (S n) / (1 - fast_ratio rho mu n)) /\
    (forall k,
       infinite_sum (fun n => paper_term (powerRZ rho) mu 0 n / mass * (rho ^ k) ^ n) (euler_product rho mu k)) /\
    Un_cv (euler_product rho mu) (1 / mass) /\
    frequency_tends (powerRZ rho) mu 0 (1 / mass).
Proof.
  intros Hrho Hmu. destruct (below_threshold (powerRZ rho) mu 1) as (a & mass & H);
    auto using nearly_periodic_bounded, geometric_nearly_periodic, geometric_threshold.
  destruct (peak_unique (geometric_peak Hrho) (proj1 H)). exists mass. split; [easy|].
  destruct H as (_ & H & _ & limits & _).
  split; [now apply fast_series|]. split.
  2: { split; [now apply generating_at_power|]. split; [now apply euler_product_tends | now apply (limits 0%Z)]. }
  intros n falls. generalize (fast_sum_le Hrho Hmu H n) (fast_sum_rest Hrho Hmu H n falls). lra.
Qed.
