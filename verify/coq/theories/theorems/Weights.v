(** The weights of the paper's (3.7), and their sum. *)

From CrowKimura Require Export TailSpectrum.

Section Peak.
  Context {r : Z -> R} {mu : R} {a : Z}.
  Local Notation w := (weight r mu a).

  Lemma weight_before j : (j < a)%Z -> w j = 0.
  Proof. intros H. unfold weight. now destruct (Z.ltb_spec j a); [|lia]. Qed.

  Lemma weight_term n : w (a + Z.of_nat n) = paper_term r mu a n.
  Proof. unfold weight. destruct (Z.ltb_spec (a + Z.of_nat n) a); [lia|]. f_equal. lia. Qed.

  Lemma weight_peak : w a = 1.
  Proof. rewrite <- (Z.add_0_r a) at 2. apply (weight_term 0). Qed.

  Lemma weight_next j : (a <= j)%Z -> w (j + 1) = w j * (mu / (r a - r (j + 1)%Z)).
  Proof.
    intros H. replace j with (a + Z.of_nat (Z.to_nat (j - a)))%Z by lia. generalize (Z.to_nat (j - a)). intros n.
    replace (a + Z.of_nat n + 1)%Z with (a + Z.of_nat (S n))%Z by lia. rewrite !weight_term. apply Rmult_assoc.
  Qed.

  Lemma weight_partial n : (0 <= a)%Z -> sum w 0 (a + Z.of_nat n) = sum_f_R0 (paper_term r mu a) n.
  Proof.
    intros Ha. induction n as [|n IH]; rewrite sum_last, weight_term by lia.
    - rewrite sum_zero by (intros; apply weight_before; lia). simpl. ring.
    - rewrite tech5, <- IH. do 2 f_equal. lia.
  Qed.

  Context (Hmu : 0 < mu) (Ha : peak r a).

  Lemma peak_gap j : (a < j)%Z -> 0 < r a - r j.
  Proof. intros H%Ha. lra. Qed.

  Lemma weight_positive j : (a <= j)%Z -> 0 < w j.
  Proof.
    intros H. apply (upward (fun j => 0 < w j) a j); [rewrite weight_peak; lra | | lia]. intros i Hi IH.
    rewrite weight_next by lia. apply Rmult_lt_0_compat, Rdiv_lt_0_compat, peak_gap; easy || lia.
  Qed.

  Lemma weight_nonneg j : 0 <= w j.
  Proof. destruct (Z_lt_le_dec j a); [rewrite weight_before by easy; lra | now apply Rlt_le, weight_positive]. Qed.

  Lemma partial_weight_le m n : (0 <= m <= n)%Z -> sum w 0 m <= sum w 0 n.
  Proof.
    intros H. rewrite (sum_split w 0 m n) by lia. generalize (sum_nonneg w (m + 1) n (fun j _ => weight_nonneg j)). lra.
  Qed.

  Lemma total_weight_supremum mass : total_weight r mu a mass <-> supremum (sum w 0) mass.
  Proof.
    pose proof (proj1 Ha) as Ha0.
    assert (partial : forall n, sum_f_R0 (paper_term r mu a) n = sum w 0 (a + Z.of_nat n))
      by (intros n; now rewrite weight_partial).
    split.
    - intros H. split.
      + intros x (j & Hj & ->). apply le_by_margin. intros eps Heps. destruct (H eps Heps) as [n near].
        generalize (Rabs_def2 _ _ (near (n + Z.to_nat j)%nat ltac:(lia))). rewrite partial.
        generalize (partial_weight_le j (a + Z.of_nat (n + Z.to_nat j)) ltac:(lia)). lra.
      + intros b Hb. apply le_by_margin. intros eps Heps. destruct (H eps Heps) as [n near].
        generalize (Rabs_def2 _ _ (near n ltac:(lia))). rewrite partial.
        enough (sum w 0 (a + Z.of_nat n) <= b) by lra. apply Hb. exists (a + Z.of_nat n)%Z. split; [lia | easy].
    - intros H eps Heps. destruct (lub_approached _ _ _ H Heps) as (j & Hj & near). exists (Z.to_nat j). intros n Hn.
      rewrite partial.
      generalize (partial_weight_le j (a + Z.of_nat n) ltac:(lia)) (supremum_ge H (a + Z.of_nat n) ltac:(lia)).
      intros. apply Rabs_def1; lra.
  Qed.

  Lemma total_weight_exists B : (forall n, (0 <= n)%Z -> sum w 0 n <= B) -> exists mass, total_weight r mu a mass.
  Proof.
    intros H. destruct (supremum_exists (sum w 0)) as [mass Hmass]; [|exists mass; now apply total_weight_supremum].
    exists 0, B. auto using sum_nonneg, weight_nonneg.
  Qed.

  Lemma total_weight_ge {mass} : total_weight r mu a mass -> forall n, (0 <= n)%Z -> sum w 0 n <= mass.
  Proof. intros H%total_weight_supremum. apply (supremum_ge H). Qed.

  Lemma total_weight_near {mass} eps :
    total_weight r mu a mass -> 0 < eps -> exists n, (0 <= n)%Z /\ mass - eps < sum w 0 n.
  Proof. intros H%total_weight_supremum. now apply lub_approached. Qed.

  Lemma total_weight_ge_1 {mass} : total_weight r mu a mass -> 1 <= mass.
  Proof.
    intros H. pose proof (proj1 Ha). apply Rle_trans with (2 := total_weight_ge H a ltac:(lia)). rewrite <- weight_peak.
    apply sum_term_le; [auto using weight_nonneg | lia].
  Qed.

  Lemma formulas_defined_at : formulas_defined r mu <-> exists mass, total_weight r mu a mass.
  Proof. split; [intros (b & mass & Hb & H); destruct (peak_unique Ha Hb) | intros [mass H]; exists a]; eauto. Qed.

  Lemma narrow_gaps_diverge n : (forall j, (n <= j)%Z -> r a - r j <= mu) -> ~ formulas_defined r mu.
  Proof.
    intros narrow [mass H]%formulas_defined_at. pose proof (proj1 Ha). set (b := Z.max a n).
    destruct (total_weight_near (w b) H) as (k & Hk & near); [apply weight_positive; lia|].
    assert (rises : w b <= w (b + k + 1)).
    { apply (upward (fun j => w b <= w j) b (b + k + 1)); [lra | | lia]. intros j Hj IH. apply Rle_trans with (1 := IH).
      pose proof (peak_gap (j + 1) ltac:(lia)) as gap. apply Rmult_le_reg_r with (1 := gap). rewrite weight_next by lia.
      apply Rle_trans
        with (w j * mu); [apply Rmult_le_compat_l; [apply weight_nonneg | apply narrow; lia] | right; field; lra]. }
    generalize (total_weight_ge H (b + k + 1) ltac:(lia)) (partial_weight_le k (b + k) ltac:(lia)).
    rewrite (sum_last w 0 (b + k + 1)), Z.add_simpl_r by lia. lra.
  Qed.
End Peak.

Lemma total_weight_unique {r mu a mass mass'} : total_weight r mu a mass -> total_weight r mu a mass' -> mass = mass'.
Proof. apply uniqueness_sum. Qed.
