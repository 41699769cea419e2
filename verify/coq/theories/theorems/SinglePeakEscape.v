(** The single peak at and above its threshold: Lemma 6 of docs/audit-proofs.md.

    The mean fitness is p_0, and the net flow from class j to j + 1 lies between 0 and lambda. So once some p_k is of
    the order N lambda, each further class gains a factor N, and lambda falls faster than any power of 1 / N. *)

From CrowKimura Require Import ThresholdExamples Comparison Named BinomialFacts.

Local Notation ultimately := (ultimately single_peak).
Local Notation null := (null single_peak).

Section FiniteN.
  Context {N : Z} {mu lambda : R} {p : Z -> R}.
  Local Notation m := (crow_kimura N single_peak mu mu).
  Context (HN : (1 <= N)%Z) (Hmu : 0 < mu) (He : equilibrium m lambda p).

  Let Hm : irreducible m := crow_kimura_irreducible N _ mu mu HN Hmu Hmu.
  Let N_pos : 0 < IZR N := IZR_lt 0 N ltac:(lia).

  Lemma mean_is_first : lambda = p 0%Z.
  Proof.
    rewrite (mean_fitness Hm He), sum_first, sum_zero; simpl; [unfold single_peak; simpl; ring | | lia].
    intros j Hj. unfold single_peak. compare_classes. ring.
  Qed.

  Lemma mean_positive : 0 < lambda.
  Proof. rewrite mean_is_first. apply (frequency_pos He). simpl. lia. Qed.

  Lemma flow j :
    (0 <= j < N)%Z -> mu * (IZR (N - j) * p j - IZR (j + 1) * p (j + 1)%Z) = IZR N * lambda * (1 - sum p 0 j).
  Proof.
    intros Hj. rewrite <- (frequency_sum He), (sum_split p 0 j (size m)) by (simpl; lia).
    generalize (net_flow Hm He j ltac:(simpl; lia)). rewrite (sum_ext _ (fun i => lambda * p i)), sum_scal.
    2: { intros i Hi. simpl. unfold single_peak. compare_classes. ring. }
    unfold from_above. change (size m) with N. compare_classes. intros E.
    transitivity (IZR N * (lambda * sum p (j + 1) N)); [|ring]. rewrite <- E, minus_IZR. simpl. field. lra.
  Qed.

  Lemma flow_range j : (0 <= j < N)%Z -> 0 <= IZR (N - j) * p j - IZR (j + 1) * p (j + 1)%Z <= IZR N * lambda / mu.
  Proof.
    intros Hj. pose proof (Rdiv_lt_0_compat _ _ (Rmult_lt_0_compat _ _ N_pos mean_positive) Hmu) as positive.
    replace (_ - _) with (IZR N * lambda / mu * (1 - sum p 0 j))
      by (apply Rmult_eq_reg_l with mu; [rewrite flow by easy; field|]; lra).
    generalize (partial_mass_le_1 j He ltac:(lia))
      (sum_nonneg p 0 j ltac:(intros; apply Rlt_le, (frequency_pos He); simpl; lia)).
    revert positive. generalize (IZR N * lambda / mu). intros. nra.
  Qed.

  Lemma first_flow : mu * p 1%Z = IZR N * lambda * (mu - 1 + lambda).
  Proof. generalize (flow 0 ltac:(lia)). rewrite sum_one, <- mean_is_first, Z.sub_0_r. simpl. lra. Qed.

  Lemma mean_distance : total m (fun i => IZR i * p i) = IZR N * mu / (IZR N * lambda + 2 * mu).
  Proof.
    pose proof (Rmult_lt_0_compat _ _ N_pos mean_positive). rewrite total_sum by (simpl; lia). change (size m) with N.
    enough (E : sum (fun i => (lambda + 2 * mu / IZR N) * (IZR i * p i)) 0 N = mu * sum p 0 N).
    { rewrite sum_scal, (frequency_sum He ltac:(simpl; lia) : sum p 0 N = 1) in E.
      apply Rmult_eq_reg_r with (IZR N * lambda + 2 * mu); [|lra].
      transitivity (IZR N * (mu * 1)); [rewrite <- E|]; field; lra. }
    set (w i := IZR i * from_below m p i - (IZR i - 1) * (if (i <=? N)%Z then backward m i * p i else 0)).
    apply (by_parts N mu _ _ w); [lia | | |]; unfold w.
    - unfold from_below. simpl. compare_classes. lra.
    - unfold from_below. rewrite Z.add_simpl_r. compare_classes. simpl. lra.
    - intros i Hi.
      replace (if (i + 1 <=? N)%Z then _ else _) with (from_above m p i)
        by (unfold from_above; change (size m) with N; now compare_classes).
      replace (from_above m p i) with ((lambda - fitness m i + forward m i + backward m i) * p i - from_below m p i)
        by (rewrite <- (balance He) by (simpl; lia); ring).
      unfold from_below at 2. rewrite Z.add_simpl_r, plus_IZR. compare_classes. simpl. unfold single_peak.
      destruct (Z.eqb_spec i 0) as [-> | ?]; field; lra.
  Qed.

  (** The binomial law has no net flow. Scaled to agree with p at the centre, it stays near p on either side. *)
  Lemma near_binomial :
    sum (fun j => Rabs (p j - binomial_law N (1 / 2) j)) 0 N <= 2 * IZR (N + 1) * (IZR N * (IZR N * lambda / mu)).
  Proof.
    set (law := binomial_law N (1 / 2)). set (J := IZR N * lambda / mu). set (k := (N / 2)%Z).
    assert (Hk : (2 * k <= N <= 2 * k + 1)%Z) by (unfold k; Z.div_mod_to_equations; lia). clearbody k.
    assert (HJ : 0 < J) by apply (Rdiv_lt_0_compat _ _ (Rmult_lt_0_compat _ _ N_pos mean_positive) Hmu).
    assert (law_pos : forall j, (0 <= j <= N)%Z -> 0 < law j)
      by (intros; repeat apply Rmult_lt_0_compat; [now apply binomial_pos | apply pow_lt; lra ..]).
    assert (law_sum : sum law 0 N = 1)
      by (unfold law, binomial_law; rewrite binomial_theorem, Rplus_minus by lia; apply pow1).
    set (c := p k / law k). set (d j := p j - c * law j).
    assert (centre : d k = 0) by (unfold d, c; field; apply Rgt_not_eq, law_pos; lia).
    assert (flows : forall j, (0 <= j < N)%Z -> 0 <= IZR (N - j) * d j - IZR (j + 1) * d (j + 1)%Z <= J).
    { intros j Hj. enough (E : IZR (j + 1) * law (j + 1)%Z = IZR (N - j) * law j)
        by (generalize (flow_range j Hj) (f_equal (Rmult c) E); unfold d, J; lra).
      unfold law, binomial_law. rewrite <- !Rmult_assoc, binomial_next, minus_IZR.
      replace (N - j)%Z with (N - (j + 1) + 1)%Z by lia. rewrite !pow_next by lia. lra. }
    assert (step : forall u v x y B, 1 <= u -> 0 <= v <= u -> - B <= y <= B -> - J <= u * x - v * y <= J -> -
      (B + J) <= x <= B + J).
    { clear. intros u v x y B Hu Hv Hy H. assert (- (u * B) <= v * y <= u * B) by nra. assert (J <= u * J) by nra.
      split; apply Rmult_le_reg_l with u; lra. }
    assert (near : forall j, (0 <= j <= N)%Z -> - (IZR (Z.abs (j - k)) * J) <= d j <= IZR (Z.abs (j - k)) * J).
    { intros j Hj. set (P j := - (IZR (Z.abs (j - k)) * J) <= d j <= IZR (Z.abs (j - k)) * J).
      destruct (Z_le_gt_dec j k); [apply (downward P 0 k) | apply (upward P k N)]; try lia; unfold P.
      1, 3: rewrite Z.sub_diag, centre; simpl; lra.
      all: intros i Hi IH; pose proof (flows i ltac:(lia)).
      - replace (Z.abs (i - k)) with (Z.abs (i + 1 - k) + 1)%Z by lia. rewrite plus_IZR, Rmult_plus_distr_r, Rmult_1_l.
        apply (step (IZR (N - i)) (IZR (i + 1)) _ (d (i + 1)%Z)); [| split | easy | lra]; apply IZR_le; lia.
      - replace (Z.abs (i + 1 - k)) with (Z.abs (i - k) + 1)%Z by lia. rewrite plus_IZR, Rmult_plus_distr_r, Rmult_1_l.
        apply (step (IZR (i + 1)) (IZR (N - i)) _ (d i)); [| split | easy | lra]; apply IZR_le; lia. }
    assert (far : forall j, (0 <= j <= N)%Z -> - (IZR N * J) <= d j <= IZR N * J).
    { intros j Hj.
      generalize (near j Hj) (Rmult_le_compat_r J _ _ (Rlt_le _ _ HJ) (IZR_le (Z.abs (j - k)) N ltac:(lia))). lra. }
    assert (constant : forall x, sum (fun _ => x) 0 N = IZR (N + 1) * x).
    { intros x. rewrite (sum_ext _ (fun j => - x * IZR j - - x * IZR (j + 1))), (sum_telescope (fun j => - x * IZR j));
        [ring | lia | intros; rewrite plus_IZR; ring]. }
    assert (scale : - (IZR (N + 1) * (IZR N * J)) <= 1 - c <= IZR (N + 1) * (IZR N * J)).
    { replace (1 - c) with (sum d 0 N); [rewrite Ropp_mult_distr_r, <- !constant; split; apply sum_le, far|].
      rewrite (sum_ext d (fun j => p j + - c * law j)), sum_plus, sum_scal, law_sum by (intros; unfold d; ring).
      rewrite (frequency_sum He ltac:(simpl; lia) : sum p 0 N = 1). ring. }
    apply Rle_trans with (sum (fun j => IZR N * J + IZR (N + 1) * (IZR N * J) * law j) 0 N).
    - apply sum_le. intros j Hj. apply Rabs_le. pose proof (Rlt_le _ _ (law_pos j Hj)) as nonneg.
      generalize (far j Hj) (Rmult_le_compat_r _ _ _ nonneg (proj1 scale))
        (Rmult_le_compat_r _ _ _ nonneg (proj2 scale)). unfold d. lra.
    - rewrite sum_plus, constant, sum_scal, law_sum. lra.
  Qed.
End FiniteN.

Section Growth.
  Context {mu : R} (Hmu : 0 < mu) (premise : Z -> R -> Prop).

  (** Where the premise holds, p_k is at least of the order N^e lambda. *)
  Definition of_order (k : Z) (e : nat) :=
    exists c, 0 < c /\ ultimately mu (fun N lambda p => premise N lambda -> c * IZR N ^ e * lambda <= p k).

  Lemma order_gains k e : (0 <= k)%Z -> of_order k (S e) -> of_order (k + 1) (S (S e)).
  Proof.
    intros Hk (c & Hc & H). pose proof (IZR_lt 0 (k + 1) ltac:(lia)) as next. exists (c / 4 / IZR (k + 1)).
    split; [apply Rdiv_lt_0_compat; lra|]. given H. given (ultimately_length (large_enough (/ mu) (c / 4) ltac:(lra))).
    apply (ultimately_from (2 * k + 1)). intros N lambda p HN large He slow IH here%IH.
    pose proof (mean_positive HN Hmu He) as positive.
    pose proof (IZR_le _ _ HN) as N_ge. pose proof (pow_R1_Rle _ e N_ge) as power. cbn [pow] in *.
    set (x := IZR N ^ e) in *.
    apply Rmult_le_reg_l with (1 := next).
    replace (IZR (k + 1) * (_ * lambda)) with (c / 4 * IZR N * IZR N * x * lambda) by (field; lra).
    assert (half : IZR N / 2 <= IZR (N - k)) by (generalize (IZR_le N (2 * (N - k)) ltac:(lia)); rewrite mult_IZR; lra).
    assert (0 <= c * (IZR N * x) * lambda) as nonneg by (repeat apply Rmult_le_pos; lra).
    assert (loss : IZR N * lambda / mu <= c / 4 * x * (IZR N * IZR N * lambda)).
    { replace (_ / mu) with (/ mu / IZR N * (IZR N * IZR N * lambda)) by (field; lra).
      apply Rmult_le_compat_r; [repeat apply Rmult_le_pos; lra|].
      generalize (Rmult_le_compat_l c _ _ (Rlt_le _ _ Hc) power). lra. }
    generalize (flow_range HN Hmu He k ltac:(lia)) (Rmult_le_compat (IZR N / 2) _ _ _ ltac:(lra) nonneg half here). lra.
  Qed.

  Lemma order_small k e eps :
    (0 <= k)%Z -> of_order k (S e) -> 0 < eps ->
      ultimately mu (fun N lambda _ => premise N lambda -> IZR N ^ e * lambda < eps).
  Proof.
    intros Hk (c & Hc & H) Heps. given H. given (ultimately_length (large_enough (/ c) eps Heps)).
    apply (ultimately_from k). intros N lambda p HN%IZR_le ? He small IH here%IH. apply Rle_lt_trans with (2 := small).
    apply Rmult_le_reg_l with (c * IZR N); [apply Rmult_lt_0_compat; lra|].
    replace (_ * (/ c / _)) with 1 by (field; lra).
    generalize (frequency_le_1 He k ltac:(simpl; lia)). simpl in here. lra.
  Qed.
End Growth.

Theorem single_peak_mean_distance N mu :
  (1 <= N)%Z -> 0 < mu ->
  at_equilibrium (fixed_landscape single_peak mu N) (fun lambda p =>
    total (fixed_landscape single_peak mu N) (fun i => IZR i * p i) = IZR N * mu / (IZR N * lambda + 2 * mu)).
Proof. intros HN Hmu. apply at_crow_kimura; try easy. intros lambda p. now apply mean_distance. Qed.

(** At mu = 1, N lambda tends to 1. The flow from class 1 shows that it is not less, and p_3 <= 1 that it is not
    more. *)
Theorem single_peak_at_threshold :
  tends every_length (fixed_landscape single_peak 1) (fun N lambda _ => IZR N * lambda) 1.
Proof.
  apply (null_spec _ _ Rlt_0_1), null_intro. intros eps Heps. set (high N lambda := 1 + eps <= IZR N * lambda).
  assert (second : forall N lambda p, (2 <= N)%Z -> equilibrium (crow_kimura N single_peak 1 1) lambda p ->
    2 * p 2%Z = IZR N * lambda * (IZR N * lambda - 1 + p 1%Z)).
  { intros N lambda p HN2 He. assert (HN : (1 <= N)%Z) by lia. generalize (flow HN Rlt_0_1 He 1 ltac:(lia)).
    rewrite (sum_first p 0), sum_one, <- (mean_is_first HN Rlt_0_1 He), minus_IZR by lia. simpl.
    replace (p 1%Z) with (IZR N * lambda * lambda) by (generalize (first_flow HN Rlt_0_1 He); lra). lra. }
  assert (order : @of_order 1 high 2 1).
  { exists (eps / 2). split; [lra|]. beyond 2%Z as N lambda p He. unfold high. intros large.
    generalize (second N lambda p ltac:(lia) He) (frequency_pos He 1 ltac:(simpl; lia)). rewrite pow_1. intros.
    generalize (Rmult_le_compat_l (IZR N * lambda) eps (IZR N * lambda - 1 + p 1%Z)). lra. }
  given (order_small high 3 1 1 ltac:(lia) (order_gains Rlt_0_1 high 2 0 ltac:(lia) order) Rlt_0_1).
  destruct (proj2 (proj2 (single_peak_limit 1 Rlt_0_1)) (Rle_refl 1)) as [_ empties].
  given (null_between eps (proj2 (null_spec _ _ Rlt_0_1) (empties 1%Z ltac:(lia))) Heps).
  apply (ultimately_from 2). intros N lambda p HN HN2 He small. unfold high. rewrite pow_1. intros not_high.
  split; [|apply Rnot_le_lt; intros ?; lra].
  generalize (second N lambda p HN2 He) (frequency_pos He 2 ltac:(simpl; lia)).
  generalize (Rmult_lt_0_compat _ _ (IZR_lt 0 N ltac:(lia)) (mean_positive HN Rlt_0_1 He)). generalize (IZR N * lambda).
  intros. nra.
Qed.

Lemma mean_negligible mu e : 1 < mu -> null mu (fun N lambda _ => IZR N ^ e * lambda).
Proof.
  intros above. assert (Hmu : 0 < mu) by lra. assert (order : @of_order mu (fun _ _ => True) (Z.of_nat e + 1) (S e)).
  { induction e as [|e IH]; [|rewrite Nat2Z.inj_succ; apply order_gains; easy || lia].
    exists ((mu - 1) / mu). split; [apply Rdiv_lt_0_compat; lra|]. apply (ultimately_from 0).
    intros N lambda p HN _ He _.
    apply Rmult_le_reg_l with (1 := Hmu). change (Z.of_nat 0 + 1)%Z with 1%Z. rewrite (first_flow HN Hmu He).
    replace (mu * _) with (IZR N * lambda * (mu - 1)) by (field; lra).
    generalize (Rmult_le_pos _ _ (IZR_le 0 N ltac:(lia)) (pow2_ge_0 lambda)). lra. }
  intros eps Heps. given (order_small _ (Z.of_nat e + 1) e eps ltac:(lia) order Heps). apply (ultimately_from 0).
  intros N lambda p HN _ He small.
  rewrite Rabs_pos_eq; [auto|].
  apply Rmult_le_pos; [apply pow_le, IZR_le; lia | apply Rlt_le, (mean_positive HN Hmu He)].
Qed.

(** For mu > 1 the frequencies approach the binomial law with the parameter 1/2 in l1, and the mean distance N / 2. *)
Theorem single_peak_above_threshold mu :
  1 < mu ->
  let models := fixed_landscape single_peak mu in
  tends every_length models (fun N _ p => total (models N) (fun j => Rabs (p j - binomial_law N (1 / 2) j))) 0 /\
  tends every_length models (fun N _ p => total (models N) (fun i => IZR i * p i) / IZR N) (1 / 2).
Proof.
  intros above models. assert (Hmu : 0 < mu) by lra. split; apply (null_spec _ _ Hmu).
  - apply (null_le _ (null_scal (2 / mu) (null_plus (mean_negligible mu 3 above) (mean_negligible mu 2 above)))),
      (ultimately_from 0).
    intros N lambda p HN _ He. rewrite total_sum, Rminus_0_r by (simpl; lia).
    rewrite Rabs_pos_eq by (apply sum_nonneg; auto using Rabs_pos).
    apply Rle_trans with (1 := near_binomial HN Hmu He), Rle_trans with (2 := Rle_abs _). rewrite plus_IZR. lra.
  - apply (null_le _ (mean_negligible mu 1 above)), (ultimately_from 0). intros N lambda p HN _ He.
    unfold models, fixed_landscape. rewrite (mean_distance HN Hmu He), pow_1.
    pose proof (IZR_lt 0 N ltac:(lia)) as N_pos.
    pose proof (Rmult_lt_0_compat _ _ N_pos (mean_positive HN Hmu He)) as Hy. set (y := IZR N * lambda) in *.
    clearbody y.
    replace (_ - 1 / 2) with (- (y * / (2 * y + 4 * mu))) by (field; lra).
    pose proof (Rinv_0_lt_compat (2 * y + 4 * mu) ltac:(lra)).
    pose proof (Rinv_le_contravar 1 (2 * y + 4 * mu) Rlt_0_1 ltac:(lra)).
    rewrite Rabs_Ropp, !Rabs_pos_eq by (try apply Rmult_le_pos; lra). rewrite Rinv_1 in *.
    generalize (Rmult_le_compat_l y (/ (2 * y + 4 * mu)) 1). lra.
Qed.
