(** A bound on the mean fitness from a supersolution, after Collatz and Wielandt, and uniqueness. *)

From CrowKimura Require Export Balance.

(** The symmetric matrix that is similar to the model's, applied to v. *)
Definition coupling m i := if (0 <=? i)%Z then sqrt (forward m i * backward m (i + 1)) else 0.
Definition symmetric m (v : Z -> R) i :=
  (fitness m i - forward m i - backward m i) * v i + coupling m (i - 1) * v (i - 1)%Z + coupling m i * v (i + 1)%Z.

(** The argument, for any operator A with a positive left eigenvector u. *)
Section LeftEigenvector.
  Variables (N : Z) (lambda : R) (u v Av : Z -> R).
  Hypothesis u_pos : forall i, (0 <= i <= N)%Z -> 0 < u i.
  Hypothesis pairing : sum (fun i => u i * Av i) 0 N = lambda * sum (fun i => u i * v i) 0 N.
  Hypothesis v_nonneg : forall i, (0 <= i <= N)%Z -> 0 <= v i.

  Lemma weight_pos k : (0 <= k <= N)%Z -> 0 < v k -> 0 < sum (fun i => u i * v i) 0 N.
  Proof.
    intros Hk Hv. apply Rlt_le_trans with (u k * v k); [auto using Rmult_lt_0_compat|].
    apply (sum_term_le (fun i => u i * v i)); auto using Rmult_le_pos, Rlt_le.
  Qed.

  Lemma supersolution c k :
    (0 <= k <= N)%Z -> 0 < v k -> (forall i, (0 <= i <= N)%Z -> Av i <= c * v i) -> lambda <= c.
  Proof.
    intros Hk Hv H. apply (Rmult_le_reg_r _ _ _ (weight_pos k Hk Hv)). rewrite <- pairing, <- sum_scal.
    apply sum_le. intros i Hi. specialize (H i Hi). specialize (u_pos i Hi). nra.
  Qed.
End LeftEigenvector.

(** Summation by parts, when the boundary term w vanishes at both ends. *)
Lemma by_parts N lambda (g h w : Z -> R) :
  (0 <= N)%Z -> w 0%Z = 0 -> w (N + 1)%Z = 0 ->
  (forall i, (0 <= i <= N)%Z -> g i = lambda * h i + (w i - w (i + 1)%Z)) -> sum g 0 N = lambda * sum h 0 N.
Proof. intros HN first last H. rewrite (sum_ext _ _ _ _ H), sum_plus, sum_scal, sum_telescope by lia. lra. Qed.

(** A sequence with prescribed positive ratios. *)
Lemma with_ratios N (ratio : Z -> R) :
  (forall i, (0 <= i < N)%Z -> 0 < ratio i) ->
  exists u, (forall i, (0 <= i <= N)%Z -> 0 < u i) /\ (forall i, (0 <= i)%Z -> u (i + 1)%Z = ratio i * u i).
Proof.
  intros H. set (u i := nat_rect (fun _ => R) 1 (fun n x => ratio (Z.of_nat n) * x) (Z.to_nat i)).
  assert (step : forall i, (0 <= i)%Z -> u (i + 1)%Z = ratio i * u i).
  { intros i Hi. unfold u. replace (Z.to_nat (i + 1)) with (S (Z.to_nat i)) by lia. simpl. now rewrite Z2Nat.id. }
  exists u. split; auto. apply upward; [exact Rlt_0_1|].
  intros i Hi IH. rewrite step by lia. auto using Rmult_lt_0_compat.
Qed.

Section Equilibrium.
  Context {m : model} {lambda : R} {p : Z -> R} (Hm : irreducible m) (He : equilibrium m lambda p).
  Local Notation N := (size m).

  Lemma coupling_last : coupling m N = 0.
  Proof. unfold coupling. rewrite (forward_last Hm), Rmult_0_l, sqrt_0. now compare_classes. Qed.

  Lemma coupling_inner i :
    (0 <= i < N)%Z -> 0 < coupling m i /\ coupling m i * coupling m i = forward m i * backward m (i + 1).
  Proof.
    intros Hi. assert (0 < forward m i * backward m (i + 1)) by (apply Rmult_lt_0_compat; now apply Hm).
    unfold coupling. compare_classes. auto using sqrt_lt_R0, sqrt_sqrt, Rlt_le.
  Qed.

  Lemma symmetric_eigenvector :
    exists u, (forall i, (0 <= i <= N)%Z -> 0 < u i) /\ (forall i, (0 <= i <= N)%Z -> symmetric m u i = lambda * u i).
  Proof.
    destruct (with_ratios N (fun i => coupling m i / forward m i)) as (d & d_pos & d_step).
    { intros i Hi. apply Rdiv_lt_0_compat; [now apply coupling_inner | now apply Hm]. }
    exists (fun i => d i * p i). split; intros i Hi; [apply Rmult_lt_0_compat; [auto | now apply He]|].
    assert (below : coupling m (i - 1) * (d (i - 1)%Z * p (i - 1)%Z) = d i * from_below m p i).
    { unfold from_below. compare_classes; [|unfold coupling; compare_classes; ring].
      rewrite <- (Z.sub_add 1 i) at 4. rewrite d_step by lia. field. apply Rgt_not_eq, (forward_pos Hm). lia. }
    assert (above : coupling m i * (d (i + 1)%Z * p (i + 1)%Z) = d i * from_above m p i).
    { unfold from_above. compare_classes; [|replace i with N by lia; rewrite coupling_last; ring].
      destruct (coupling_inner i) as [_ square]; [lia|]. rewrite d_step by lia.
      field [square]. apply Rgt_not_eq, (forward_pos Hm). lia. }
    unfold symmetric. rewrite below, above. generalize (f_equal (Rmult (d i)) (balance He i Hi)). lra.
  Qed.

  Lemma symmetric_pairing u v :
    (forall i, (0 <= i <= N)%Z -> symmetric m u i = lambda * u i) ->
    sum (fun i => u i * symmetric m v i) 0 N = lambda * sum (fun i => u i * v i) 0 N.
  Proof.
    intros Hu. apply by_parts with (w := fun i => coupling m (i - 1) * (u i * v (i - 1)%Z - u (i - 1)%Z * v i)).
    - apply Hm.
    - unfold coupling. simpl. ring.
    - rewrite Z.add_simpl_r, coupling_last. ring.
    - intros i Hi. generalize (f_equal (Rmult (v i)) (Hu i Hi)). unfold symmetric. rewrite Z.add_simpl_r. lra.
  Qed.

  Lemma upper_bound_symmetric v c :
    (forall i, (0 <= i <= N)%Z -> 0 < v i) -> (forall i, (0 <= i <= N)%Z -> symmetric m v i <= c * v i) -> lambda <= c.
  Proof.
    intros Hv. assert (0 <= 0 <= N)%Z by (generalize (size_nonneg Hm); lia).
    destruct symmetric_eigenvector as (u & u_pos & Hu).
    apply (supersolution _ _ _ _ _ u_pos (symmetric_pairing u v Hu)) with (k := 0%Z); auto using Rlt_le.
  Qed.
End Equilibrium.

Theorem eigenvalue_unique m lambda p lambda' p' :
  irreducible m -> equilibrium m lambda p -> equilibrium m lambda' p' -> lambda = lambda'.
Proof.
  intros Hm. enough (forall l q l' q', equilibrium m l q -> equilibrium m l' q' -> l <= l') by eauto using Rle_antisym.
  intros l q l' q' He He'. destruct (symmetric_eigenvector Hm He') as (u & u_pos & Hu).
  apply (upper_bound_symmetric Hm He u); auto using Req_le.
Qed.

Theorem equilibrium_unique m lambda p lambda' p' :
  irreducible m -> equilibrium m lambda p -> equilibrium m lambda' p' ->
  lambda = lambda' /\ forall i, (0 <= i <= size m)%Z -> p i = p' i.
Proof.
  intros Hm He He'. destruct (eigenvalue_unique _ _ _ _ _ Hm He He'). split; auto.
  pose proof (size_nonneg Hm) as HN. set (c := p 0%Z / p' 0%Z).
  assert (H : forall i, (0 <= i <= size m)%Z -> p i = c * p' i /\ from_below m p i = c * from_below m p' i).
  { apply upward.
    - unfold c, from_below. simpl. split; field; apply Rgt_not_eq, (frequency_pos He'); lia.
    - intros i Hi [here below]. generalize (balance He i ltac:(lia)), (balance He' i ltac:(lia)).
      rewrite below. unfold from_below at 3 4, from_above. rewrite Z.add_simpl_r, here. compare_classes.
      intros E E'. split; [|ring]. apply (f_equal (Rmult c)) in E'.
      apply Rmult_eq_reg_l with (backward m (i + 1)); [lra|]. apply Rgt_not_eq, (backward_pos Hm). lia. }
  assert (E : sum p 0 (size m) = c * sum p' 0 (size m)) by (rewrite <- sum_scal; apply sum_ext, H).
  rewrite (frequency_sum He), (frequency_sum He') in E by easy. intros i Hi. rewrite (proj1 (H i Hi)). nra.
Qed.
