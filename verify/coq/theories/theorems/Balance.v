(** The rows of the eigenvalue problem, read as a balance of flows between neighbouring classes. *)

From CrowKimura Require Export Spec Sums.

(** Splits on each comparison of integers in the goal and drops the impossible cases. *)
Ltac compare_classes :=
  repeat match goal with
  | |- context [(?a =? ?b)%Z] => destruct (Z.eqb_spec a b); try lia
  | |- context [(?a <? ?b)%Z] => destruct (Z.ltb_spec a b); try lia
  | |- context [(?a <=? ?b)%Z] => destruct (Z.leb_spec a b); try lia
  end.

Lemma crow_kimura_irreducible N r mu mu_back :
  (1 <= N)%Z -> 0 < mu -> 0 < mu_back -> irreducible (crow_kimura N r mu mu_back).
Proof.
  intros HN Hmu Hback. assert (0 < IZR N) by (apply IZR_lt; lia).
  unfold irreducible; simpl. split; [lia|]. split; [field; lra|]. split; [field; lra|].
  intros i Hi. assert (IZR i < IZR N /\ 0 < IZR (i + 1)) by (split; apply IZR_lt; lia).
  split; apply Rdiv_lt_0_compat; nra.
Qed.

Definition from_below m (p : Z -> R) i := if (0 <? i)%Z then forward m (i - 1) * p (i - 1)%Z else 0.
Definition from_above m (p : Z -> R) i := if (i <? size m)%Z then backward m (i + 1) * p (i + 1)%Z else 0.

Definition balanced m lambda p i :=
  from_below m p i + from_above m p i = (lambda - fitness m i + forward m i + backward m i) * p i.

Lemma row m lambda p i :
  (0 <= i <= size m)%Z -> total m (fun j => matrix m i j * p j) = lambda * p i <-> balanced m lambda p i.
Proof.
  intros Hi. rewrite total_sum, (sum_around _ 0 i) by lia.
  assert (far : forall a b, (b < i - 1 \/ i + 1 < a)%Z -> sum (fun j => matrix m i j * p j) a b = 0).
  { intros a b H. apply sum_zero. intros j Hj. unfold matrix. compare_classes. ring. }
  replace (sum _ 0 (i - 1)) with (from_below m p i); [replace (sum _ (i + 1) _) with (from_above m p i)|].
  - unfold balanced, matrix. compare_classes. lra.
  - unfold from_above. compare_classes; [|now rewrite sum_empty by lia].
    rewrite sum_first, far by lia. unfold matrix. compare_classes. ring.
  - unfold from_below. compare_classes; [|now rewrite sum_empty by lia].
    rewrite sum_last, far by lia. unfold matrix. compare_classes. ring.
Qed.

Section Rates.
  Context {m : model} (Hm : irreducible m).

  Lemma size_nonneg : (0 <= size m)%Z.
  Proof. apply Hm. Qed.

  Lemma backward_first : backward m 0 = 0.
  Proof. apply Hm. Qed.

  Lemma forward_last : forward m (size m) = 0.
  Proof. apply Hm. Qed.

  Lemma forward_pos i : (0 <= i < size m)%Z -> 0 < forward m i.
  Proof. apply Hm. Qed.

  Lemma backward_pos i : (0 < i <= size m)%Z -> 0 < backward m i.
  Proof. intros Hi. rewrite <- (Z.sub_add 1 i). apply Hm. lia. Qed.
End Rates.

Section Equilibrium.
  Context {m : model} {lambda : R} {p : Z -> R} (Hm : irreducible m) (He : equilibrium m lambda p).

  Lemma frequency_pos i : (0 <= i <= size m)%Z -> 0 < p i.
  Proof. apply He. Qed.

  Lemma frequency_sum : (0 <= size m)%Z -> sum p 0 (size m) = 1.
  Proof. intros H. rewrite <- total_sum by easy. apply He. Qed.

  Lemma frequency_le_1 i : (0 <= i <= size m)%Z -> p i <= 1.
  Proof. intros Hi. rewrite <- frequency_sum by lia. apply sum_term_le; auto using Rlt_le, frequency_pos. Qed.

  Lemma balance i :
    (0 <= i <= size m)%Z ->
    from_below m p i + from_above m p i = (lambda - fitness m i + forward m i + backward m i) * p i.
  Proof. intros Hi. now apply row, He. Qed.

  (** The net flow from class i to i + 1 feeds the loss, by selection, of all the classes beyond i. *)
  Lemma net_flow i :
    (0 <= i <= size m)%Z ->
    forward m i * p i - from_above m p i = sum (fun j => (lambda - fitness m j) * p j) (i + 1) (size m).
  Proof.
    revert i. apply downward.
    - rewrite sum_empty, (forward_last Hm) by lia. unfold from_above. compare_classes. ring.
    - intros i Hi IH. rewrite sum_first, <- IH by lia. generalize (balance (i + 1) ltac:(lia)).
      unfold from_below, from_above. rewrite Z.add_simpl_r. compare_classes; lra.
  Qed.

  Theorem mean_fitness : lambda = sum (fun i => fitness m i * p i) 0 (size m).
  Proof.
    pose proof (size_nonneg Hm) as HN.
    assert (H : sum (fun j => (lambda - fitness m j) * p j) 0 (size m) = 0).
    { rewrite sum_first, <- net_flow by lia. generalize (balance 0 ltac:(lia)).
      rewrite (backward_first Hm). unfold from_below. simpl. lra. }
    rewrite (sum_ext _ (fun j => lambda * p j + -1 * (fitness m j * p j))) in H by (intros; ring).
    rewrite sum_plus, !sum_scal, frequency_sum in H by easy. lra.
  Qed.

  Lemma mean_fitness_ge c : (forall i, (0 <= i <= size m)%Z -> c <= fitness m i) -> c <= lambda.
  Proof.
    intros H. rewrite mean_fitness, <- (Rmult_1_r c), <- (frequency_sum (size_nonneg Hm)), <- sum_scal.
    apply sum_le. auto using Rmult_le_compat_r, Rlt_le, frequency_pos.
  Qed.

  Lemma mean_fitness_le c : (forall i, (0 <= i <= size m)%Z -> fitness m i <= c) -> lambda <= c.
  Proof.
    intros H. rewrite mean_fitness, <- (Rmult_1_r c), <- (frequency_sum (size_nonneg Hm)), <- sum_scal.
    apply sum_le. auto using Rmult_le_compat_r, Rlt_le, frequency_pos.
  Qed.
End Equilibrium.
