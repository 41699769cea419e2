(** The top of a tail that approaches a periodic sequence, from vectors with the same period. *)

From CrowKimura Require Export TailSpectrum.

Lemma period_multiple {s q} : has_period s q -> forall k j, s (j + k * q)%Z = s j.
Proof.
  intros [_ H] k j. induction k as [|k IH|k IH] using Z.peano_ind; [f_equal; lia | |]; rewrite <- IH.
  - rewrite <- (H (j + k * q)%Z). f_equal. lia.
  - rewrite <- H. f_equal. lia.
Qed.

Lemma period_mod {s q} : has_period s q -> forall j, s j = s (j mod q)%Z.
Proof.
  intros H j. rewrite <- (period_multiple H (j / q) (j mod q)). f_equal. destruct H. generalize (Z.div_mod j q). lia.
Qed.

Lemma sum_periods g q m L :
  has_period g q -> sum g (m * q) ((m + Z.of_nat L) * q - 1) = IZR (Z.of_nat L) * sum g 0 (q - 1).
Proof.
  intros H. pose proof (proj1 H). induction L as [|L IH]; [rewrite sum_empty by lia; simpl; ring|].
  rewrite (sum_split g _ ((m + Z.of_nat L) * q - 1)), IH, Nat2Z.inj_succ, succ_IZR, Rmult_plus_distr_r, Rmult_1_l
    by nia.
  f_equal. rewrite <- (sum_ext _ _ 0 (q - 1) (fun j _ => period_multiple H (m + Z.of_nat L) j)), sum_translate.
  f_equal; lia.
Qed.

Lemma sum_rotated g q d : has_period g q -> sum (fun j => g (j + d)%Z) 0 (q - 1) = sum g 0 (q - 1).
Proof.
  intros [Hq H]. rewrite sum_translate.
  assert (step : forall d, sum g (0 + Z.succ d) (q - 1 + Z.succ d) = sum g (0 + d) (q - 1 + d)).
  { intros e. rewrite sum_last, (sum_first g (0 + e)), <- (H (0 + e)%Z), Rplus_comm by lia. f_equal; f_equal; lia. }
  induction d as [|d IH|d IH] using Z.peano_ind; [f_equal; lia | now rewrite step | now rewrite <- step, Z.succ_pred].
Qed.

Lemma form_row_period {s v q} mu x : has_period s q -> has_period v q -> has_period (form_row s mu x v) q.
Proof. intros [Hq Hs] [_ Hv]. split; [easy|]. intros j. unfold form_row. now rewrite Z.add_shuffle0, !Hv, Hs. Qed.

Lemma approaches_sym r s : approaches r s -> approaches s r.
Proof. intros H eps Heps. destruct (H eps Heps) as [n near]. exists n. intros. rewrite Rabs_minus_sym. auto. Qed.

Lemma approaches_exactly r s n : (forall j, (n <= j)%Z -> r j = s j) -> approaches r s.
Proof. intros H eps Heps. exists n. intros j Hj. now rewrite H, Rminus_diag_eq, Rabs_R0. Qed.

Lemma tail_approaching {r s mu x} x' : approaches r s -> tail_at_most s mu x -> x < x' -> tail_at_most r mu x'.
Proof.
  intros H T Hx. destruct (H (x' - x)) as [n near]; [lra|]. apply (tail_compare 1 0 n _ _ _ T); try lra.
  intros j Hj. generalize (Rabs_def2 _ _ (near j Hj)). lra.
Qed.

Lemma nearly_periodic_bounded r : nearly_periodic r -> bounded_landscape r.
Proof.
  intros (s & q & Hs & H). destruct (H 1 Rlt_0_1) as [n near]. pose proof (proj1 Hs) as Hq.
  destruct (last_maximum (fun j => Rabs (s j)) q) as (b & _ & Hb); [lia|].
  destruct (last_maximum (fun j => Rabs (r j)) (Z.max 0 n)) as (a & _ & Ha); [lia|].
  set (B := Rabs (r a) + Rabs (s b) + 1). exists (- B), B. intros j Hj.
  enough (Rabs (r j) <= B) as small by (revert small; clearbody B; unfold Rabs; destruct Rcase_abs; lra).
  generalize (Rabs_pos (r a)) (Rabs_pos (s b)). unfold B. destruct (Z_le_gt_dec j n); [destruct (Ha j); [lia | lra]|].
  destruct (Hb (j mod q)%Z) as [top _]; [generalize (Z.mod_pos_bound j q); lia|]. rewrite <- (period_mod Hs) in top.
  generalize (near j ltac:(lia)) (Rabs_triang_inv (r j) (s j)). lra.
Qed.

Section Vectors.
  Context {r s v : Z -> R} {q : Z} {mu E : R}.
  Context (Hs : has_period s q) (Hr : approaches r s) (Hv : has_period v q) (HE : tail_top r mu E).

  Lemma periodic_supersolution x :
    0 <= mu -> (forall j, 0 < v j) -> (forall j, s j * v j + mu / 2 * (v (j - 1)%Z + v (j + 1)%Z) <= x * v j) -> E <= x.
  Proof.
    intros Hmu positive rows. apply (tail_top_le _ _ _ _ HE). intros eps Heps.
    apply (tail_approaching (x := x) _ Hr); [|lra]. exists 0%Z. intros u a k _.
    assert (ratio : forall i j, 0 <= mu / 2 * (v i / v j))
      by (intros; apply Rmult_le_pos; [lra | now apply Rlt_le, Rdiv_lt_0_compat]).
    apply (form_nonneg _ _ _ _ (fun j => mu / 2 * (v (j - 1)%Z / v j)) (fun j => mu / 2 * (v (j + 1)%Z / v j)));
      intros j _.
    - repeat split; auto. apply Rmult_le_reg_r with (1 := positive j).
      replace (_ * v j) with (mu / 2 * (v (j - 1)%Z + v (j + 1)%Z)) by (field; apply Rgt_not_eq, positive).
      generalize (rows j). lra.
    - rewrite Z.add_simpl_r. right. field. split; apply Rgt_not_eq, positive.
  Qed.

  (** Over many periods the form at v is nearly a multiple of that over one. *)
  Lemma periodic_rayleigh x : x > E -> 0 <= sum (form_row s mu x v) 0 (q - 1).
  Proof.
    intros Hx. pose proof (proj1 Hs) as Hq.
    destruct (tail_approaching x (approaches_sym _ _ Hr) (proj1 HE ((E + x) / 2) ltac:(lra))) as [n T]; [lra|].
    set (D := sum _ _ _). apply Rnot_lt_le. intros negative. set (edge := mu * v (-1)%Z * v 0%Z).
    destruct (whole_above (Rmax 0 (edge / - D))) as [L [HL large]%Rmax_Rlt]. apply lt_IZR in HL.
    generalize (T v (Z.abs n * q)%Z (Z.to_nat (Z.of_nat L * q - 1)) ltac:(nia)). rewrite form_sum.
    replace (Z.abs n * q + Z.of_nat (Z.to_nat (Z.of_nat L * q - 1)))%Z with ((Z.abs n + Z.of_nat L) * q - 1)%Z by nia.
    rewrite (sum_periods _ _ _ _ (form_row_period mu x Hs Hv)), Z.sub_add, (period_mod Hv (_ * q)), Z.mod_mul by lia.
    replace (_ * q - 1)%Z with (-1 + (Z.abs n + Z.of_nat L) * q)%Z by lia. rewrite (period_multiple Hv).
    change (~ 0 <= IZR (Z.of_nat L) * D + edge).
    apply (Rmult_lt_compat_r (- D)) in large; [|lra]. replace (edge / - D * - D) with edge in large by (field; lra).
    lra.
  Qed.

  (** The Rayleigh quotient of v is at most E. *)
  Lemma periodic_quotient x :
    0 < sum (fun j => v j ^ 2) 0 (q - 1) -> (x - E) * sum (fun j => v j ^ 2) 0 (q - 1) <= sum (form_row s mu x v) 0
      (q - 1).
  Proof.
    intros norm. apply le_by_margin. intros eps Heps. pose proof (Rdiv_lt_0_compat _ _ Heps norm).
    generalize (periodic_rayleigh (x + (E - x + eps / sum (fun j => v j ^ 2) 0 (q - 1))) ltac:(lra)).
    rewrite form_row_level, Rmult_plus_distr_r. unfold Rdiv. rewrite Rmult_assoc, Rinv_l; lra.
  Qed.

  Lemma periodic_subsolution x :
    0 < sum (fun j => v j ^ 2) 0 (q - 1) -> sum (form_row s mu x v) 0 (q - 1) <= 0 -> x <= E.
  Proof. intros norm H. generalize (periodic_quotient x norm). nra. Qed.
End Vectors.

(** E(mu) is the eigenvalue of a positive eigenvector of the cyclic matrix. *)
Theorem periodic_tail_top r s v q mu E :
  has_period s q -> approaches r s -> 0 <= mu -> has_period v q -> (forall j, 0 < v j) ->
  (forall j, s j * v j + mu / 2 * (v (j - 1)%Z + v (j + 1)%Z) = E * v j) -> tail_top r mu E.
Proof.
  intros Hs Hr Hmu Hv positive rows. pose proof (proj1 Hs) as Hq.
  destruct (tail_top_exists r mu) as [F HF]; [apply nearly_periodic_bounded; now exists s, q|].
  replace E with F; [easy|]. apply Rle_antisym; [apply (periodic_supersolution (v := v) Hr HF); auto using Req_le|].
  apply (periodic_subsolution Hs Hr Hv HF).
  - apply Rlt_le_trans with (v 0%Z ^ 2); [now apply pow_lt|].
    apply (sum_term_le (fun j => v j ^ 2)); [auto using pow2_ge_0 | lia].
  - set (w j := mu / 2 * v (j - 1)%Z * v j). rewrite (sum_ext _ (fun j => w j - w (j + 1)%Z)), sum_telescope; [| lia |].
    + unfold w. rewrite Z.add_simpl_r, Z.sub_add, <- (proj2 Hv (0 - 1)%Z), <- (proj2 Hv 0%Z).
      replace (0 - 1 + q)%Z with (q - 1)%Z by lia. simpl. lra.
    + intros j _. unfold form_row, w. rewrite Z.add_simpl_r. generalize (f_equal (Rmult (v j)) (rows j)). lra.
Qed.

Lemma constant_period c : has_period (fun _ => c) 1.
Proof. easy. Qed.

Theorem convergent_tail_top r c mu : approaches r (fun _ => c) -> 0 <= mu -> tail_top r mu (c + mu).
Proof.
  intros Hr Hmu. apply (periodic_tail_top r _ _ 1 mu _ (constant_period c) Hr Hmu (constant_period 1)); intros; lra.
Qed.
