(** Example 3.7: the limit of the ramp below its threshold is nearly a Poisson law.

    Its weights are the terms t_a of the series for exp (mu K) up to class K, and from there fall by the factor mu,
    which is slower. So their sum exceeds exp (mu K) by at most t_K / (1 - mu). That is a small part of it, because
    about (1 - mu) K earlier terms are at least t_K. *)

From CrowKimura Require Export RampSpec.
From CrowKimura Require Import Threshold Markov PowerSums.

Lemma ramp_values K a : (1 <= K)%nat -> ramp K (Z.of_nat a) = 1 - INR (min a K) / INR K.
Proof.
  intros HK%lt_0_INR. unfold ramp. rewrite <- INR_IZR_INZ. assert (INR a / INR K * INR K = INR a) by (field; lra).
  destruct (Nat.min_spec a K) as [[?%lt_INR ->] | [?%le_INR ->]]; [apply Rmax_left; nra|].
  rewrite Rmax_right by nra. field. lra.
Qed.

Lemma ramp_first K : ramp K 0 = 1.
Proof. unfold ramp. rewrite Rmax_left; lra. Qed.

Lemma ramp_peak K : (1 <= K)%nat -> peak (ramp K) 0.
Proof.
  intros HK%lt_0_INR. repeat split; try lia. intros j Hj%IZR_lt. rewrite ramp_first.
  generalize (Rdiv_lt_0_compat _ _ Hj HK). intros. apply Rmax_lub_lt; lra.
Qed.

Lemma ramp_formulas K mu : (1 <= K)%nat -> 0 < mu < 1 -> exists mass, formulas_give_limit (ramp K) mu 0 mass.
Proof.
  intros HK Hmu. pose proof (ramp_peak K HK) as top. destruct (below_threshold (ramp K) mu (ramp K 0 - 0)) as (a & H).
  - exists 0, (ramp K 0). intros j Hj. split; [apply Rmax_r|].
    destruct (Z.eq_dec j 0) as [-> |]; [lra | apply Rlt_le, top; lia].
  - apply convergent_threshold.
    + intros eps Heps. exists (Z.of_nat K). intros j Hj. rewrite <- (Z2Nat.id j), ramp_values, Nat.min_r by lia.
      apply lt_0_INR in HK. replace (_ - 0) with 0 by (field; lra). now rewrite Rabs_R0.
    + now apply TailSpectrum.peak_supremum.
  - rewrite ramp_first. lra.
  - replace a with 0%Z in H; [easy|]. destruct H as (_ & (Ha & before & _) & _). destruct (Z.eq_dec 0 a); [easy|].
    generalize (before 0%Z ltac:(lia)) (proj2 (proj2 top) a ltac:(lia)). lra.
Qed.

Section Weights.
  Variables (K : nat) (mu : R).
  Hypotheses (HK : (1 <= K)%nat) (Hmu : 0 < mu < 1).

  Let w := paper_term (ramp K) mu 0.
  Let t a := (mu * INR K) ^ a / INR (fact a).
  Let E := exp (mu * INR K).
  Let K_pos : 0 < INR K := lt_0_INR K HK.

  Lemma weight_next a : w (S a) = w a * (mu * INR K / INR (min (S a) K)).
  Proof.
    unfold w. cbn [paper_term]. rewrite Z.add_0_l, ramp_first, ramp_values by easy.
    assert (0 < INR (min (S a) K)) by (apply lt_0_INR; lia). field. lra.
  Qed.

  Lemma term_next a : t (S a) = t a * (mu * INR K / INR (S a)).
  Proof. unfold t. rewrite fact_simpl, mult_INR. cbn [pow]. field. auto using INR_fact_neq_0, not_0_INR. Qed.

  Lemma term_pos a : 0 < t a.
  Proof. apply Rdiv_lt_0_compat; [apply pow_lt; nra | apply INR_fact_lt_0]. Qed.

  Lemma terms_sum : infinite_sum t E.
  Proof. apply (series_scale 1 _ _ (proj2_sig (exist_exp (mu * INR K)))); intros; [unfold t | unfold E, exp]; lra. Qed.

  Lemma weight_early a : (a <= K)%nat -> w a = t a.
  Proof.
    induction a as [|a IH]; intros Ha; [unfold w, t; simpl; field|].
    now rewrite weight_next, term_next, IH, Nat.min_l by lia.
  Qed.

  Lemma weight_late n : w (K + n) = t K * mu ^ n.
  Proof.
    induction n as [|n IH]; [rewrite Nat.add_0_r, weight_early by easy; simpl; ring|].
    rewrite Nat.add_succ_r, weight_next, IH, Nat.min_r by lia. simpl. field. lra.
  Qed.

  Lemma term_le_weight a : t a <= w a.
  Proof.
    induction a as [|a IH]; [rewrite weight_early by lia; lra|]. rewrite weight_next, term_next.
    apply Rmult_le_compat;
      [apply Rlt_le, term_pos | apply Rlt_le, Rdiv_lt_0_compat; [nra | apply lt_0_INR; lia] | easy |].
    apply Rmult_le_compat_l; [nra|]. apply Rinv_le_contravar; [apply lt_0_INR | apply le_INR]; lia.
  Qed.

  Lemma last_term_small n : INR n <= (1 - mu) * INR K -> INR n * t K <= E.
  Proof.
    intros Hn. assert (n <= K)%nat by (apply INR_le; nra). set (a := (K - n)%nat).
    assert (Ha : mu * INR K <= INR a) by (unfold a; rewrite minus_INR by easy; lra).
    assert (falling : forall j, INR j * t (j + a) <= sum_f_R0 t (j + a)).
    { induction j as [|j IH]; [rewrite Rmult_0_l; apply cond_pos_sum; intros; apply Rlt_le, term_pos|].
      cbn [Nat.add sum_f_R0]. rewrite S_INR.
      enough (t (S (j + a)) <= t (j + a)) as ?%(Rmult_le_compat_l _ _ _ (pos_INR j)) by lra.
      rewrite term_next. rewrite <- (Rmult_1_r (t (j + a))) at 2. apply Rmult_le_compat_l; [apply Rlt_le, term_pos|].
      pose proof (lt_INR a (S (j + a)) ltac:(lia)). assert (0 < mu * INR K) by nra.
      apply Rmult_le_reg_r with (INR (S (j + a))); [lra|]. unfold Rdiv. rewrite Rmult_assoc, Rinv_l; lra. }
    specialize (falling n). replace (n + a)%nat with K in falling by lia. apply Rle_trans with (1 := falling).
    apply (sum_incr _ _ _ terms_sum). intros. apply Rlt_le, term_pos.
  Qed.

  Variable mass : R.
  Hypothesis Hmass : infinite_sum w mass.

  Lemma mass_bounds : 0 < E <= mass /\ (1 - mu) * (mass - E) <= t K.
  Proof.
    split; [split; [apply exp_pos | exact (series_le terms_sum Hmass term_le_weight)]|].
    assert (excess : infinite_sum (fun a => w a - t a) (mass - E))
      by (apply (series_linear 1 (-1) _ _ Hmass terms_sum); intros; ring).
    apply (series_skip_zeros K) in excess; [|intros; rewrite weight_early by lia; ring].
    replace (t K) with ((1 - mu) * (t K * / (1 - mu))) by (field; lra). apply Rmult_le_compat_l; [lra|].
    apply (series_le excess (series_scale (t K) _ _ (series_geometric mu ltac:(lra)) (fun _ => eq_refl) eq_refl)).
    intros n. rewrite weight_late. generalize (term_pos (K + n)). lra.
  Qed.

  Lemma mass_near n : INR n <= (1 - mu) * INR K -> E / mass <= 1 /\ INR n * (1 - mu) * (1 - E / mass) <= 1.
  Proof.
    intros small%last_term_small. destruct mass_bounds as [above below%(Rmult_le_compat_l _ _ _ (pos_INR n))].
    split; (apply Rmult_le_reg_r with mass; [lra|]); field_simplify; lra.
  Qed.

  Lemma weighted_sum : sum_f_R0 (fun a => (1 - INR a / INR K) * (w a / mass)) (K - 1) = 1 - mu.
  Proof.
    destruct mass_bounds as [pos _]. set (g a := ramp K (Z.of_nat a) * (w a / mass)).
    rewrite (sum_eq _ g) by (intros; unfold g; now rewrite ramp_values, Nat.min_l by lia).
    apply (uniqueness_sum g).
    - apply series_finite. intros a Ha. unfold g. rewrite ramp_values, Nat.min_r by lia. field. lra.
    - replace (1 - mu) with (g O + (1 - mu - g O)) by ring. apply series_prepend.
      apply (series_linear (/ mass) (- mu / mass) _ _ (series_behead Hmass) Hmass); unfold g.
      + intros a. rewrite ramp_values, weight_next by easy.
        assert (0 < INR (min (S a) K)) by (apply lt_0_INR; lia). field. lra.
      + change (Z.of_nat 0) with 0%Z. rewrite ramp_first. field. lra.
  Qed.

  Lemma poisson_distance :
    exists d, infinite_sum (fun a => Rabs (w a / mass - poisson (mu * INR K) a)) d /\ 0 <= d <= 2 * (1 - E / mass).
  Proof.
    destruct mass_bounds as [[pos above] _]. pose proof (Rinv_le_contravar _ _ pos above) as inverse.
    assert (nonneg : 0 <= / mass) by (apply Rlt_le, Rinv_0_lt_compat; lra).
    pose proof (series_linear (/ mass) (/ E - 2 * / mass) _ _ Hmass terms_sum (fun _ => eq_refl) eq_refl) as bound.
    assert (dominated : forall a,
      Rabs (w a / mass - poisson (mu * INR K) a) <= / mass * w a + (/ E - 2 * / mass) * t a).
    { intros a. change (poisson _ a) with (t a / E). apply Rabs_le.
      generalize (Rmult_le_compat_l _ _ _ nonneg (term_le_weight a)).
      generalize (Rmult_le_compat_l _ _ _ (Rlt_le _ _ (term_pos a)) inverse). lra. }
    destruct (series_dominated (fun a => Rabs (w a / mass - poisson (mu * INR K) a)) _ _ bound) as [d Hd].
    { intros a. now rewrite Rabs_Rabsolu. }
    exists d. repeat split; [easy | |].
    - apply Rle_trans with (2 := sum_incr _ O _ Hd (fun _ => Rabs_pos _)), Rabs_pos.
    - apply Rle_trans with (1 := series_le Hd bound dominated). right. field. lra.
  Qed.
End Weights.

Lemma limit_unique models quantity x y :
  tends every_length models quantity x -> tends every_length models quantity y -> x = y.
Proof.
  intros Hx Hy. apply cond_eq. intros eps Heps.
  destruct (Hx (eps / 2)) as [A HA], (Hy (eps / 2)) as [B HB]; try lra.
  destruct (HA (Z.max A B)) as [(lambda & p & He) near_x], (HB (Z.max A B)) as [_ near_y]; try (exact I || lia).
  generalize (near_x _ _ He) (near_y _ _ He). split_Rabs; lra.
Qed.

Lemma ramp_limit K mu mass a :
  formulas_give_limit (ramp K) mu 0 mass ->
  frequency_tends (ramp K) mu (Z.of_nat a) (paper_term (ramp K) mu 0 a / mass).
Proof.
  intros (_ & _ & _ & H & _). generalize (H (Z.of_nat a) ltac:(lia)). unfold weight.
  case Z.ltb_spec; [lia|]. now rewrite Z.sub_0_r, Nat2Z.id.
Qed.

Lemma ramp_limits_values mu q K :
  0 < mu < 1 -> ramp_limits mu q -> (1 <= K)%nat ->
  exists mass, infinite_sum (paper_term (ramp K) mu 0) mass /\ forall a, q K a = paper_term (ramp K) mu 0 a / mass.
Proof.
  intros Hmu Hq HK. destruct (ramp_formulas K mu HK Hmu) as [mass H]. exists mass. split; [apply H|]. intros a.
  exact (limit_unique _ _ _ _ (Hq K a HK) (ramp_limit K mu mass a H)).
Qed.

Lemma long_ramps mu eps :
  0 < mu < 1 -> 0 < eps ->
  exists K0, forall K mass, (S K0 <= K)%nat -> infinite_sum (paper_term (ramp K) mu 0) mass ->
    0 <= 1 - exp (mu * INR K) / mass < eps.
Proof.
  intros Hmu Heps. assert (exceeds : forall x c, 0 < c -> exists n, x < INR n * c).
  { intros x c Hc. destruct (whole_above (x / c)) as [n Hn]. exists n. rewrite INR_IZR_INZ.
    replace x with (x / c * c) by (field; lra). now apply Rmult_lt_compat_r. }
  destruct (exceeds 1 ((1 - mu) * eps)) as [n Hn]; [nra|]. destruct (exceeds (INR n) (1 - mu)) as [K0 HK0]; [lra|].
  exists K0. intros K mass HK Hmass. destruct (mass_near K mu ltac:(lia) Hmu mass Hmass n) as [low high].
  { generalize (lt_INR _ _ HK). nra. }
  split; [lra|]. apply Rnot_le_lt. intros large.
  generalize (Rmult_le_compat_l (INR n * (1 - mu)) _ _ ltac:(apply Rmult_le_pos; [apply pos_INR | lra]) large). lra.
Qed.

(** The hypothesis of the next three theorems can be met. *)
Theorem ramp_limits_exist mu : 0 < mu < 1 -> exists q, ramp_limits mu q.
Proof.
  intros Hmu. assert (mass : forall K, {mass | (1 <= K)%nat -> formulas_give_limit (ramp K) mu 0 mass}).
  { intros [|K]; [exists 0; lia|]. pose proof (ramp_formulas (S K) mu ltac:(lia) Hmu) as H.
    destruct (R_complete (sum_f_R0 (paper_term (ramp (S K)) mu 0))) as [mass Hmass].
    - destruct H as (mass & _ & H & _). apply CV_Cauchy. now exists mass.
    - exists mass. intros _. destruct H as [mass' H]. now rewrite (UL_sequence _ _ _ Hmass (proj1 (proj2 H))). }
  exists (fun K a => paper_term (ramp K) mu 0 a / proj1_sig (mass K)). intros K a HK.
  now apply ramp_limit, (proj2_sig (mass K)).
Qed.

Theorem ramp_normalisation mu q K :
  0 < mu < 1 -> ramp_limits mu q -> (1 <= K)%nat -> sum_f_R0 (fun a => (1 - INR a / INR K) * q K a) (K - 1) = 1 - mu.
Proof.
  intros Hmu Hq HK. destruct (ramp_limits_values mu q K Hmu Hq HK) as (mass & Hmass & E).
  rewrite <- (weighted_sum K mu HK Hmu mass Hmass). apply sum_eq. intros a _. now rewrite E.
Qed.

(** p_0 exp (mu K) tends to 1 as K grows. *)
Theorem ramp_first_frequency mu q : 0 < mu < 1 -> ramp_limits mu q -> Un_cv (fun K => q K O * exp (mu * INR K)) 1.
Proof.
  intros Hmu Hq eps Heps. destruct (long_ramps mu eps Hmu Heps) as [K0 near]. exists (S K0). intros K HK.
  destruct (ramp_limits_values mu q K Hmu Hq) as (mass & Hmass & ->); [lia|]. specialize (near K mass HK Hmass).
  apply Rabs_def1; simpl; lra.
Qed.

(** The l1 distance from the Poisson law, which is twice the total variation distance, tends to 0 as K grows. *)
Theorem ramp_poisson mu q eps :
  0 < mu < 1 -> ramp_limits mu q -> 0 < eps ->
  exists K0, forall K, (K0 <= K)%nat ->
  exists d, infinite_sum (fun a => Rabs (q K a - poisson (mu * INR K) a)) d /\ d < eps.
Proof.
  intros Hmu Hq Heps. destruct (long_ramps mu (eps / 2) Hmu) as [K0 near]; [lra|]. exists (S K0). intros K HK.
  destruct (ramp_limits_values mu q K Hmu Hq) as (mass & Hmass & E); [lia|]. specialize (near K mass HK Hmass).
  destruct (poisson_distance K mu ltac:(lia) Hmu mass Hmass) as (d & Hd & small). exists d. split; [|lra].
  apply (series_scale 1 _ _ Hd); intros; rewrite ?E; ring.
Qed.
