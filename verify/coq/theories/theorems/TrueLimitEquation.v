(** The words of ThresholdSpec.v against those of LimitEquation.v: the true limit solves the paper's (2.5), and the
    radius of the series is the limit inferior of (3.8). *)

From CrowKimura Require Import LimitEquation LimitSolutions Weights.

Section Peak.
  Context {r : Z -> R} {a : Z} (Ha : peak r a).
  Local Notation values := (fun n => r (Z.of_nat n)).
  Local Notation k := (Z.to_nat a).

  Let Ha0 : (0 <= a)%Z := proj1 Ha.

  Lemma later_less j : (k < j)%nat -> r (Z.of_nat j) < r (Z.of_nat k).
  Proof. intros Hj. rewrite Z2Nat.id by easy. apply Ha. lia. Qed.

  Lemma paper_term_product mu n : paper_term r mu a n = mu ^ n / gap_product values k n.
  Proof.
    induction n as [|n IH]; cbn [paper_term gap_product pow]; [lra|].
    rewrite IH, Nat2Z.inj_add, Z2Nat.id by easy. unfold Rdiv. rewrite Rinv_mult. ring.
  Qed.

  Lemma series_from_1 mu rest :
    total_weight r mu a (1 + rest) <-> sum_from_1 (fun n => mu ^ n / gap_product values k n) rest.
  Proof.
    assert (partial : forall n, R_dist (sum_f_R0 (paper_term r mu a) (S n)) (1 + rest) =
                                R_dist (sum_f_R0 (fun i => mu ^ S i / gap_product values k (S i)) n) rest).
    { intros n. rewrite decomp_sum, (sum_eq _ _ _ (fun i _ => paper_term_product mu (S i))) by lia.
      unfold R_dist. f_equal. cbn [paper_term Nat.pred]. ring. }
    split; intros H eps Heps; destruct (H eps Heps) as [n near].
    - exists n. intros m Hm. rewrite <- partial. apply near. lia.
    - exists (S n). intros [|m] Hm; [lia|]. rewrite partial. apply near. lia.
  Qed.

  Theorem limit_solves_equation mu mass :
    0 < mu -> total_weight r mu a mass ->
    solves_limit_equation (fun n => r (Z.of_nat n)) mu (r a - mu) (fun n => weight r mu a (Z.of_nat n) / mass).
  Proof.
    intros Hmu H. rewrite <- (Rplus_minus 1 mass) in H. apply series_from_1 in H.
    generalize (formulas_solve_limit_equation values mu k _ Hmu later_less H). rewrite Z2Nat.id by easy.
    replace (formulas_3_7 _ _ _ _) with (fun n => weight r mu a (Z.of_nat n) / mass); [easy|].
    apply FunctionalExtensionality.functional_extensionality. intros n. unfold formulas_3_7, weight.
    destruct (Nat.ltb_spec n k), (Z.ltb_spec (Z.of_nat n) a); try lia; [lra|].
    rewrite paper_term_product, Rplus_minus. now replace (Z.to_nat (Z.of_nat n - a)) with (n - k)%nat by lia.
  Qed.

  (** [below_radius] and [above_radius] say that x is below and above the limit inferior. *)
  Theorem paper_threshold_is_liminf mu_star x :
    paper_threshold r mu_star -> 0 < x ->
    (below_radius (fun n => r (Z.of_nat n)) (Z.to_nat a) x -> x <= mu_star) /\
    (above_radius (fun n => r (Z.of_nat n)) (Z.to_nat a) x -> mu_star <= x).
  Proof.
    intros [_ H] Hx. destruct (H x Hx) as [converges diverges]. split; intros side; apply Rnot_lt_le.
    - destruct (radius_converges values x k Hx later_less side) as [rest sums%series_from_1].
      intros above. apply (diverges above). now exists a, (1 + rest).
    - intros [mass sums]%converges%(formulas_defined_at Ha). rewrite <- (Rplus_minus 1 mass) in sums.
      apply series_from_1 in sums. destruct (radius_diverges values x k later_less side mass) as [m large].
      destruct (sums 1 Rlt_0_1) as [n near].
      generalize (large (m + n)%nat ltac:(lia)) (Rabs_def2 _ _ (near (m + n)%nat ltac:(lia))). lra.
  Qed.
End Peak.
