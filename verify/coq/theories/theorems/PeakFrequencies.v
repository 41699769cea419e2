(** The central peak for every even N: the rate from below, the frequencies, and their limit.

    With sqrt (1 + mu^2) = 1 + 2 m, the inflow to a class tends to m from its outer neighbour and to 1 + m from its
    inner one. *)

From CrowKimura Require Export PeakSymmetry BinomialFacts.
From CrowKimura Require Import LargeN CentralPeak.

Local Ltac nonnegative := repeat (lra || apply Rmult_le_pos || apply Rplus_le_le_0_compat).

(** The tangent to the square root at 1, bent so that it stays below. *)
Definition bent (u : R) : R := 1 + / 2 * (u - u * u).

Lemma bent_le u v : 0 <= v -> 0 <= 1 + u <= v * v -> bent u <= v.
Proof.
  intros Hv Hu. pose proof (sqrt_pos (1 + u)). pose proof (sqrt_sqrt _ (proj1 Hu)). set (w := sqrt _) in *.
  assert (w <= v) by (apply Rsqr_incr_0_var; unfold Rsqr; lra). replace u with (w * w - 1) by lra.
  assert (0 <= w * (w + 2) * (w - 1)²) by (apply Rmult_le_pos; [nra | apply Rle_0_sqr]). unfold bent, Rsqr in *. lra.
Qed.

(** The coupling between the distances n and n + 1 is (1 + strain) mu^2 / 4, for e = 1 / N. *)
Definition strain (e n : R) : R := 2 * e - 4 * n * (n + 1) * e * e.

(** The mean of h (n + j) for a geometric j with the mean m. As h is a quartic, five values determine it. *)
Definition smoothed (m e n : R) : R :=
  let h j := bent (strain e (n + j)) in
  (1 - m + m ^ 2 - m ^ 3 + m ^ 4) * h 0 + (m - 2 * m ^ 2 + 3 * m ^ 3 - 4 * m ^ 4) * h 1 +
  (m ^ 2 - 3 * m ^ 3 + 6 * m ^ 4) * h 2 + (m ^ 3 - 4 * m ^ 4) * h 3 + m ^ 4 * h 4.

Lemma smoothed_step m e n : (1 + m) * smoothed m e n = bent (strain e n) + m * smoothed m e (n + 1).
Proof. unfold smoothed, bent, strain. lra. Qed.

Lemma smoothed_first m e (s := 4 * m * (m + 1)) :
  smoothed m e 0 = 1 + e * (1 - (s + 2) * e - 12 * s ^ 2 * e ^ 3) + 4 * s * e ^ 3 * (1 - 2 * e).
Proof. unfold s, smoothed, bent, strain. lra. Qed.

Lemma smoothed_last m A : 0 < m -> 0 < A -> smoothed m (/ (2 * A)) A <= 0.
Proof.
  intros Hm HA. pose proof (Rinv_0_lt_compat A HA). assert (inverse : A * / A = 1) by (field; lra).
  rewrite Rinv_mult. set (t := / A) in *.
  replace (smoothed _ _ _) with (- (t * m * (3 + t * (5 + 7 * m + t * (4 + m * (16 + 12 * m) +
                                  t * (2 + m * (14 + m * (24 + 12 * m)))))))).
  - apply Rge_le, Ropp_0_le_ge_contravar. repeat (apply Rmult_le_pos || apply Rplus_le_le_0_compat); lra.
  - assert (simpler : forall n, strain (/ 2 * t) n = t - n * (n + 1) * t * t) by (intros; unfold strain; lra).
    unfold smoothed, bent. rewrite !simpler.
    replace (- _) with (1 + / 2 * (-2 * (1 + t * m * (3 + t * (5 + 7 * m + t * (4 + m * (16 + 12 * m) +
                                  t * (2 + m * (14 + m * (24 + 12 * m))))))))) by lra.
    ring [inverse].
Qed.

Section Law.
  Context {mu : R} (Hmu : 0 < mu).

  Lemma peak_parameter : exists m, 0 < m /\ mu ^ 2 = 4 * m * (m + 1) /\ sqrt (1 + mu ^ 2) = 2 * m + 1.
  Proof. apply fixed_point. nra. Qed.

  Lemma peak_constants :
    0 < peak_limit mu /\ 0 < peak_ratio mu < 1 /\ peak_limit mu * (1 + peak_ratio mu) = 1 - peak_ratio mu.
  Proof.
    unfold peak_limit, peak_ratio. destruct peak_parameter as (m & Hm & square & ->). assert (mu < 2 * m + 1) by nra.
    assert (mu / (2 * m + 1 + 1) * (2 * m + 2) = mu) by (field; lra). repeat split; [nra ..|].
    assert (product : mu * mu = 4 * m * (m + 1)) by lra. field [product]. lra.
  Qed.

  Lemma peak_law_pos n : 0 < peak_law mu n.
  Proof. apply Rmult_lt_0_compat; [|apply pow_lt]; apply peak_constants. Qed.

  Lemma peak_law_mass A :
    (0 <= A)%Z ->
    sum (fun i => peak_law mu (i - A)) 0 (2 * A) = 1 - 2 * peak_ratio mu ^ Z.to_nat (A + 1) / (1 + peak_ratio mu).
  Proof.
    destruct peak_constants as (_ & Hz & mass). set (z := peak_ratio mu) in *.
    assert (limit : peak_limit mu = (1 - z) / (1 + z)) by (rewrite <- mass; field; lra).
    intros HA. assert (partial : forall n, (0 <= n <= A)%Z ->
      sum (fun i => peak_law mu (i - A)) (A - n) (A + n) = 1 - 2 * z ^ Z.to_nat (n + 1) / (1 + z)).
    { apply upward.
      - rewrite Z.sub_0_r, Z.add_0_r, sum_one, Z.sub_diag. unfold peak_law. rewrite limit. simpl. field. lra.
      - intros n Hn IH. rewrite sum_first, sum_last by lia.
        replace (A - (n + 1) + 1)%Z with (A - n)%Z by lia. replace (A + (n + 1) - 1)%Z with (A + n)%Z by lia.
        rewrite IH, (pow_next z (n + 1)) by lia. unfold peak_law. fold z. rewrite limit.
        do 2 replace (Z.abs_nat _) with (Z.to_nat (n + 1)) at 1 by lia. field. lra. }
    rewrite <- partial by lia. f_equal; lia.
  Qed.

  (** The law has the mass 1: the classes -A..A hold all but a geometrically small part. *)
  Theorem peak_law_is_distribution A :
    (0 <= A)%Z ->
    0 < peak_limit mu /\ 0 < peak_ratio mu < 1 /\
    total (peak_model mu (2 * A)) (fun i => peak_law mu (i - A)) =
    1 - 2 * peak_ratio mu ^ Z.to_nat (A + 1) / (1 + peak_ratio mu).
  Proof.
    intros HA. rewrite total_sum by (cbn [size peak_model crow_kimura]; lia).
    repeat split; try apply peak_constants. now apply peak_law_mass.
  Qed.
End Law.

Section Equilibrium.
  Context {A : Z} {mu lambda : R} {p : Z -> R}.
  Context (HA : (1 <= A)%Z) (Hmu : 0 < mu) (He : equilibrium (peak_model mu (2 * A)) lambda p).
  Local Set Default Proof Using "HA Hmu He".
  Local Notation outer := (outer mu A p).
  Local Notation inner := (inner mu A p).
  Local Notation x := (sqrt (1 + mu ^ 2)).
  Local Notation z := (peak_ratio mu).
  Local Notation delta := (lambda - peak_limit mu).
  Local Notation e := (/ IZR (2 * A)).
  Local Notation ratio n := (p (A + (n + 1))%Z / p (A + n)%Z).

  Let A_ge : 1 <= IZR A := IZR_le 1 A HA.

  Lemma step_size : 0 < e <= / 2.
  Proof. rewrite mult_IZR. split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar]; lra. Qed.

  Lemma excess_bounds : 0 < delta /\ lambda + mu <= sqrt (1 + mu ^ 2 * (1 + 2 * e)).
  Proof. generalize (peak_bounds HA Hmu (at_centre HA Hmu He)). unfold peak_limit, Rdiv. lra. Qed.

  Lemma excess_le : delta <= mu ^ 2 / x / IZR (2 * A).
  Proof. apply (peak_rate HA Hmu (at_centre HA Hmu He)). Qed.

  Lemma coupling_strain n : (0 <= n < A)%Z -> outer n * inner (n + 1) = mu ^ 2 / 4 * (1 + strain e (IZR n)).
  Proof. intros Hn. rewrite (outer_inner HA Hmu He) by easy. unfold strain. push_IZR. field. lra. Qed.

  (** The inequality of the means at every coupling, summed with geometric weights from the far end. *)
  Lemma rate_from_below : mu ^ 2 / x * (1 - (mu ^ 2 + 2) * e - 12 * (mu ^ 2) ^ 2 * e ^ 3) <= IZR (2 * A) * delta.
  Proof.
    unfold peak_limit. destruct (peak_parameter Hmu) as (m & Hm & square & ->). pose proof step_size as He'.
    set (H := smoothed m e). set (X := lambda + mu).
    assert (HX : 0 < X) by (generalize (peak_mean_range HA Hmu He); unfold X; lra).
    assert (bound : forall n, (0 <= n <= A)%Z -> mu ^ 2 / 2 * H (IZR n) - m * X <= outer n).
    { apply downward.
      - rewrite (outer_last HA Hmu He). enough (H (IZR A) <= 0) by (generalize (pow2_ge_0 mu); nra).
        unfold H. rewrite mult_IZR. apply smoothed_last; lra.
      - intros n Hn IH. rewrite plus_IZR in IH. pose proof (inner_outer HA Hmu He n Hn) as sum. fold X in sum.
        pose proof (coupling_strain n Hn) as product.
        pose proof (outer_nonneg HA Hmu He n ltac:(lia)). pose proof (inner_pos HA Hmu He n Hn).
        pose proof (smoothed_step m e (IZR n)) as recurrence. fold H in recurrence.
        set (a := outer n) in *. set (l := inner (n + 1)) in *. set (u := strain e (IZR n)) in *.
        assert (c : 0 < mu ^ 2 / 2) by (clear - Hmu; nra).
        assert (means : mu ^ 2 / 2 * bent u <= (1 + m) * a + m * l).
        { replace ((1 + m) * a + m * l) with (mu ^ 2 / 2 * (((1 + m) * a + m * l) / (mu ^ 2 / 2))) by (field; lra).
          apply Rmult_le_compat_l, bent_le; [lra | apply Rle_mult_inv_pos; [|easy] |].
          - apply Rplus_le_le_0_compat; apply Rmult_le_pos; lra.
          - replace (1 + u) with (2 * (a * l) / (mu ^ 2 / 2)) by (rewrite product; field; lra).
            split; [apply Rle_mult_inv_pos; [apply Rmult_le_pos; [|apply Rmult_le_pos]; lra | easy]|].
            apply Rminus_le, Ropp_le_cancel. rewrite Ropp_0.
            replace (- _) with (Rsqr (((1 + m) * a - m * l) / (mu ^ 2 / 2))); [apply Rle_0_sqr|].
            unfold Rsqr. rewrite square. field. lra. }
        apply Rmult_le_reg_l with (1 + m); [lra|]. apply (Rmult_le_compat_l m) in IH; [|lra].
        apply (f_equal (Rmult (mu ^ 2 / 2))) in recurrence. apply (f_equal (Rmult m)) in sum. lra. }
    specialize (bound 0%Z ltac:(lia)). pose proof (outer_first HA Hmu He) as centre. fold X in centre.
    unfold H in bound. rewrite smoothed_first, <- square in bound.
    assert (0 <= mu ^ 2 * (mu ^ 2 * e ^ 3 * (1 - 2 * e))) by nonnegative.
    set (share := 1 - _ - _) in *. apply Rmult_le_reg_l with (e * (2 * m + 1)); [apply Rmult_lt_0_compat; lra|].
    replace (e * _ * (_ * share)) with (mu ^ 2 * e * share) by (generalize e; intros; field; lra).
    replace (e * _ * (IZR _ * _)) with ((2 * m + 1) * (X - (2 * m + 1))) by (unfold X; rewrite mult_IZR; field; lra).
    lra.
  Qed.

  Lemma coupling_falls n : (0 <= n)%Z -> strain e (IZR (n + 1)) <= strain e (IZR n).
  Proof.
    intros ?%IZR_le. rewrite plus_IZR. unfold strain. generalize e. intros t. pose proof (Rle_0_sqr t).
    unfold Rsqr in *. nra.
  Qed.

  Lemma outer_falls n : (0 <= n <= A - 1)%Z -> outer (n + 1) <= outer n.
  Proof.
    revert n. apply downward; [rewrite Z.sub_add, (outer_last HA Hmu He); apply (outer_nonneg HA Hmu He); lia|].
    intros n Hn IH. apply Rmult_le_reg_r with (inner (n + 1)); [apply (inner_pos HA Hmu He); lia|].
    apply Rle_trans with (outer (n + 1) * inner (n + 1 + 1)).
    - apply Rmult_le_compat_l; [apply (outer_nonneg HA Hmu He); lia|].
      generalize (inner_outer HA Hmu He n ltac:(lia)) (inner_outer HA Hmu He (n + 1) ltac:(lia)). lra.
    - rewrite !coupling_strain by lia. generalize (coupling_falls n ltac:(lia)) (pow2_ge_0 mu). nra.
  Qed.

  Lemma inner_ge n : (0 <= n <= A - 1)%Z -> (x + 1) / 2 <= inner (n + 1).
  Proof.
    revert n. apply upward.
    - destruct excess_bounds as [lower upper]. unfold peak_limit in lower. pose proof step_size.
      destruct (peak_parameter Hmu) as (m & Hm & _ & root). rewrite root in *.
      assert (square : (lambda + mu) ^ 2 <= 1 + mu ^ 2 * (1 + 2 * e)).
      { rewrite <- (pow2_sqrt (1 + _)) by (generalize (pow2_ge_0 mu); nra). apply pow_incr. lra. }
      pose proof (coupling_strain 0 ltac:(lia)) as product. pose proof (outer_first HA Hmu He) as centre.
      unfold strain in product.
      apply Rle_trans with (outer 0 + 1); [lra|]. apply Rmult_le_reg_l with (outer 0); [lra|].
      replace (lambda + mu) with (2 * outer 0 + 1) in square by lra. lra.
    - intros n Hn IH.
      generalize (inner_outer HA Hmu He n ltac:(lia)) (inner_outer HA Hmu He (n + 1) ltac:(lia))
        (outer_falls (n + 1) ltac:(lia)). lra.
  Qed.

  Lemma ratio_pos n : (0 <= n < A)%Z -> 0 < ratio n.
  Proof. intros Hn. apply Rdiv_lt_0_compat; apply (peak_pos HA Hmu He); lia. Qed.

  Lemma forward_rate n : (0 <= n < A)%Z -> inner (n + 1) * ratio n = z * ((x + 1) / 2) * (1 - 2 * IZR n * e).
  Proof.
    intros Hn. rewrite (inner_ratio HA Hmu He) by easy. unfold peak_ratio. pose proof (sqrt_pos (1 + mu ^ 2)). push_IZR.
    field. lra.
  Qed.

  Lemma ratio_le n : (0 <= n < A)%Z -> ratio n <= z.
  Proof.
    intros Hn. pose proof (sqrt_pos (1 + mu ^ 2)). apply Rmult_le_reg_l with ((x + 1) / 2); [lra|].
    apply Rle_trans with (inner (n + 1) * ratio n);
      [apply Rmult_le_compat_r; [now apply Rlt_le, ratio_pos | apply inner_ge; lia]|].
    rewrite forward_rate by easy. destruct (peak_constants Hmu) as (_ & [Hz _] & _), step_size, Hn as [?%IZR_le _].
    assert (0 <= z * ((x + 1) / 2) * (IZR n * e)) by nonnegative. lra.
  Qed.

  Definition loss (n : Z) : R := delta + e * (IZR n * (x + 1) + mu ^ 2 / 2).

  Lemma loss_pos n : (0 <= n)%Z -> 0 < loss n.
  Proof.
    intros ?%IZR_le. destruct excess_bounds as [? _], step_size. pose proof (sqrt_pos (1 + mu ^ 2)).
    apply Rplus_lt_le_0_compat; [easy|]. nonnegative.
  Qed.

  Lemma ratio_from_outer n :
    (0 <= n < A)%Z -> (x - 1) / 2 * (1 - loss (n + 1)) <= outer (n + 1) -> z * (1 - loss n) <= ratio n.
  Proof.
    intros Hn. generalize (forward_rate n Hn) (inner_outer HA Hmu He n Hn) (ratio_pos n Hn) (ratio_le n Hn).
    generalize (loss_pos (n + 1) ltac:(lia)) (proj1 excess_bounds). generalize (ratio n). intros rho.
    destruct (peak_parameter Hmu) as (m & Hm & square & root). set (t := delta + m * loss (n + 1)).
    assert (Ht : t = (1 + m) * (loss n - 2 * IZR n * e)) by (unfold t, loss; rewrite root, square, plus_IZR; lra).
    rewrite root. intros Hloss Hdelta forward sum pos le IH.
    assert (0 <= t) by (apply Rplus_le_le_0_compat, Rmult_le_pos; lra).
    assert (inner (n + 1) * rho <= (1 + m + t) * rho) by (apply Rmult_le_compat_r; unfold t, peak_limit; lra).
    assert (t * rho <= t * z) by now apply Rmult_le_compat_l.
    apply Rmult_le_reg_l with (1 + m); [lra|]. apply (f_equal (Rmult z)) in Ht. lra.
  Qed.

  Lemma ratio_ge n : (0 <= n < A)%Z -> z * (1 - loss n) <= ratio n.
  Proof.
    intros Hn. apply ratio_from_outer; [easy|]. destruct (peak_parameter Hmu) as (m & Hm & square & root).
    apply (downward (fun n => (x - 1) / 2 * (1 - loss n) <= outer n) 0 A); [| |lia]; clear n Hn.
    - rewrite (outer_last HA Hmu He). enough (1 <= loss A) by (rewrite root; nra).
      destruct excess_bounds as [? _], step_size. assert (0 <= e * mu ^ 2) by nonnegative.
      assert (e * (IZR A * (x + 1)) = 1 + m) by (rewrite root, mult_IZR; field; lra). unfold loss. lra.
    - intros n Hn IH%(ratio_from_outer n Hn). rewrite (outer_ratio HA Hmu He) by easy.
      apply Rle_trans with (mu / 2 * ratio n).
      + replace ((x - 1) / 2) with (mu / 2 * z); [rewrite Rmult_assoc; apply Rmult_le_compat_l; lra|].
        unfold peak_ratio. rewrite root. assert (product : mu * mu = 4 * m * (m + 1)) by lra. field [product]. lra.
      + apply Rmult_le_compat_r; [now apply Rlt_le, ratio_pos|]. destruct step_size, Hn as [?%IZR_le _].
        replace (mu * _ / _) with (mu / 2 + mu * (IZR n + 1) * e) by (push_IZR; field; lra).
        assert (0 <= mu * (IZR n + 1) * e) by nonnegative. lra.
  Qed.

  Lemma frequency_abs n : (- A <= n <= A)%Z -> p (A + n)%Z = p (A + Z.abs n)%Z.
  Proof.
    intros Hn. destruct (Z.abs_spec n) as [[_ ->] | [_ ->]]; [easy | symmetry; now apply (peak_symmetric HA Hmu He)].
  Qed.

  Lemma frequency_next n : (0 <= n < A)%Z -> p (A + (n + 1))%Z = ratio n * p (A + n)%Z.
  Proof. intros Hn. field. apply Rgt_not_eq, (peak_pos HA Hmu He). lia. Qed.

  Lemma frequency_le n : (- A <= n <= A)%Z -> p (A + n)%Z <= lambda * z ^ Z.abs_nat n.
  Proof.
    intros Hn. rewrite frequency_abs, Zabs2Nat.abs_nat_spec by easy.
    apply (upward (fun n => p (A + n)%Z <= lambda * z ^ Z.to_nat n) 0 A); [| |lia]; clear n Hn.
    - rewrite Z.add_0_r, (peak_frequency HA Hmu He). simpl. lra.
    - intros n Hn IH.
      rewrite frequency_next, pow_next, <- (Rmult_assoc lambda), (Rmult_comm lambda), (Rmult_assoc z) by lia.
      apply Rmult_le_compat; auto using Rlt_le, ratio_pos, ratio_le. apply Rlt_le, (peak_pos HA Hmu He). lia.
  Qed.

  (** The frequencies sum to 1 and exceed the law by at most the factor lambda / limit. *)
  Lemma distance_le : sum (fun i => Rabs (p i - peak_law mu (i - A))) 0 (2 * A) <= 2 * delta / peak_limit mu.
  Proof.
    destruct (peak_constants Hmu) as (limit & Hz & _). set (c := 2 * delta / peak_limit mu).
    assert (Hc : 0 < c) by (apply Rdiv_lt_0_compat; generalize excess_bounds; lra).
    apply Rle_trans with (sum (fun i => (1 + c) * peak_law mu (i - A) + -1 * p i) 0 (2 * A)).
    - apply sum_le. intros i Hi.
      generalize (frequency_le (i - A) ltac:(lia)) (Rmult_lt_0_compat _ _ Hc (peak_law_pos Hmu (i - A))).
      rewrite Zplus_minus.
      replace (lambda * _) with ((1 + c / 2) * peak_law mu (i - A)) by (unfold c, peak_law; field; lra).
      intros. apply Rabs_le. lra.
    - rewrite sum_plus, !sum_scal, peak_law_mass, (frequency_sum He : _ -> sum p 0 (2 * A) = 1)
        by (easy || cbn [size peak_model crow_kimura]; lia).
      set (beyond := 2 * _ / (1 + z)).
      assert (0 < beyond) by (generalize (pow_lt z (Z.to_nat (A + 1))); intros; apply Rdiv_lt_0_compat; lra). nra.
  Qed.
End Equilibrium.

(** The rate from both sides, the ratios of neighbouring frequencies, and the l^1 distance from the limit law. *)
Theorem central_peak_frequencies A mu :
  (1 <= A)%Z -> 0 < mu ->
  at_equilibrium (peak_model mu (2 * A)) (fun lambda p =>
    let N := IZR (2 * A) in let x := sqrt (1 + mu ^ 2) in let z := peak_ratio mu in let delta :=
      lambda - peak_limit mu in
    mu ^ 2 / x * (1 - (mu ^ 2 + 2) / N - 12 * mu ^ 4 / N ^ 3) <= N * delta <= mu ^ 2 / x /\
    p A = lambda /\
    (forall n, (1 <= n <= A)%Z ->
       let sigma := delta + (IZR (n - 1) * (x + 1) + mu ^ 2 / 2) / N in
       p (A - n)%Z = p (A + n)%Z /\ z * Rmax 0 (1 - sigma) <= p (A + n)%Z / p (A + (n - 1))%Z <= z) /\
    total (peak_model mu (2 * A)) (fun i => Rabs (p i - peak_law mu (i - A))) <= 2 * delta / peak_limit mu).
Proof.
  intros HA Hmu. apply at_peak; [easy ..|]. intros lambda p He. cbv zeta.
  assert (HN : 0 < IZR (2 * A)) by (apply IZR_lt; lia). split; [split | split; [|split]].
  - eapply Rle_trans; [|apply (rate_from_below HA Hmu He)]. right. f_equal. field. lra.
  - eapply Rle_trans; [apply Rmult_le_compat_l, (excess_le HA Hmu He); lra|]. generalize (mu ^ 2 / sqrt (1 + mu ^ 2)).
    right. field. lra.
  - apply (peak_frequency HA Hmu He).
  - intros n Hn. split; [apply (peak_symmetric HA Hmu He); lia|]. assert (H : (0 <= n - 1 < A)%Z) by lia.
    generalize (ratio_pos HA Hmu He _ H) (ratio_le HA Hmu He _ H) (ratio_ge HA Hmu He _ H). rewrite Z.sub_add.
    unfold loss.
    apply Rmax_case; lra.
  - rewrite total_sum by (cbn [size peak_model crow_kimura]; lia). apply (distance_le HA Hmu He).
Qed.

(** A quantity that stays within c / N of a number tends to it. *)
Lemma peak_tends mu quantity limit A0 c :
  0 < mu ->
  (forall A lambda p, (1 <= A)%Z -> (A0 <= A)%Z -> equilibrium (peak_model mu (2 * A)) lambda p ->
     Rabs (quantity (2 * A)%Z lambda p - limit) <= c / IZR (2 * A)) ->
  tends even_length (peak_model mu) quantity limit.
Proof.
  intros Hmu H eps Heps. destruct (large_enough c eps Heps) as [N0 small]. exists (Z.max N0 (2 * Z.max 1 A0)).
  intros N HN [A ->]. apply at_peak; [lia | easy |]. intros lambda p He.
  eapply Rle_lt_trans; [apply H | apply small]; easy || lia.
Qed.

Theorem central_peak_converges mu : 0 < mu -> peak_converges mu.
Proof.
  intros Hmu. set (rate := mu ^ 2 / sqrt (1 + mu ^ 2)).
  assert (distance : forall A lambda p, (1 <= A)%Z -> equilibrium (peak_model mu (2 * A)) lambda p ->
    sum (fun i => Rabs (p i - peak_law mu (i - A))) 0 (2 * A) <= 2 * rate / peak_limit mu / IZR (2 * A)).
  { intros A lambda p HA He. apply Rle_trans with (1 := distance_le HA Hmu He).
    generalize (excess_le HA Hmu He) (Rinv_0_lt_compat _ (proj1 (peak_constants Hmu))). fold rate. nra. }
  split; [|split].
  - apply (peak_tends _ _ _ 1 rate Hmu). intros A lambda p HA _ He.
    rewrite Rabs_pos_eq; [apply (excess_le HA Hmu He) | apply Rlt_le, (excess_bounds HA Hmu He)].
  - intros n. eapply (peak_tends _ _ _ (Z.abs n) _ Hmu). intros A lambda p HA Hn He.
    eapply Rle_trans; [|apply (distance A lambda p HA He)].
    eapply Rle_trans; [|apply (sum_term_le _ _ _ (A + n)); [intros; apply Rabs_pos | lia]].
    cbv beta. rewrite centred_at, Z.add_simpl_l. lra.
  - eapply (peak_tends _ _ _ 1 _ Hmu). intros A lambda p HA _ He.
    rewrite Rminus_0_r, total_sum, (Z.mul_comm 2 A), Z.div_mul, (Z.mul_comm A 2)
      by (cbn [size peak_model crow_kimura]; lia).
    rewrite Rabs_pos_eq; [apply (distance A lambda p HA He) | apply sum_nonneg; intros; apply Rabs_pos].
Qed.

(** N (lambda_N - limit) tends to mu^2 / sqrt (1 + mu^2). *)
Theorem central_peak_order mu :
  0 < mu ->
  tends even_length (peak_model mu) (fun N lambda _ => IZR N * (lambda - peak_limit mu)) (mu ^ 2 / sqrt (1 + mu ^ 2)).
Proof.
  intros Hmu. set (rate := mu ^ 2 / sqrt (1 + mu ^ 2)).
  assert (0 < rate) by (apply Rdiv_lt_0_compat; [|apply sqrt_lt_R0]; nra).
  apply (peak_tends _ _ _ 1 (rate * (mu ^ 2 + 2 + 12 * (mu ^ 2) ^ 2)) Hmu). intros A lambda p HA _ He.
  destruct (proj2 (central_peak_frequencies A mu HA Hmu) lambda p He) as [[_ upper] _].
  pose proof (rate_from_below HA Hmu He) as lower. fold rate in lower, upper. pose proof (step_size HA Hmu He) as step.
  unfold Rdiv. set (e := / IZR (2 * A)) in *.
  assert (cube : e ^ 3 <= e) by (clear - step; assert (e * e <= 1) by nra; nra).
  apply (Rmult_le_compat_l (rate * (mu ^ 2) ^ 2)) in cube; [|nonnegative]. rewrite Rabs_left1; lra.
Qed.
