(** The middle entries b^(k) of the powers of B: the paper's sum, the walks that they count, and their limit. *)

From CrowKimura Require Export Spectral.
From CrowKimura Require Import LargeN.

(** * The paper's sum *)

Section Half.
  Variable A : Z.
  Hypothesis HA : (1 <= A)%Z.
  Local Notation c := (matrix_C (2 * A)).

  Let HN : (1 <= 2 * A)%Z := ltac:(lia).
  Let A_pos : 0 < IZR A := IZR_lt 0 A ltac:(lia).

  Lemma sum_even g : (forall l, g (2 * l + 1)%Z = 0) -> sum g 0 (2 * A) = sum (fun l => g (2 * l)%Z) 0 A.
  Proof.
    intros odd. pattern A. apply (upward _ 0 A); [now rewrite !sum_one | |lia]. intros a Ha IH.
    rewrite (sum_last _ 0 (a + 1)), sum_last, sum_last, Z.add_simpl_r, <- IH by lia.
    replace (2 * (a + 1) - 1)%Z with (2 * a + 1)%Z by lia. rewrite odd, Z.add_simpl_r. ring.
  Qed.

  Theorem middle_column s :
    sum_to (2 * A) (fun i => c i A * s ^ Z.to_nat i) =
    sum_to A (fun l => (-1) ^ Z.to_nat l * choose A l * s ^ Z.to_nat (2 * l)).
  Proof.
    rewrite !sum_to_sum, sum_even by (lia || (intros; rewrite (proj2 (C_middle_column A ltac:(lia) _)); ring)).
    apply sum_ext. intros l Hl. now rewrite C_middle_even.
  Qed.

  Theorem middle_products l :
    c A (2 * l + 1) * c (2 * l + 1) A = 0 /\
    ((0 <= l <= A)%Z -> c A (2 * l) * c (2 * l) A = choose (2 * l) l * choose (2 * (A - l)) (A - l)).
  Proof.
    split; [rewrite (proj2 (C_middle_column A ltac:(lia) l)); ring|]. intros Hl.
    apply Rmult_eq_reg_l with (choose (2 * A) (2 * l)); [|apply Rgt_not_eq, binomial_pos; lia].
    rewrite <- Rmult_assoc, (Rmult_comm _ (c A _)), symmetry_of_C, C_middle_even, !binomial_inside by lia.
    assert (sign : (-1) ^ Z.to_nat l * (-1) ^ Z.to_nat l = 1)
      by (rewrite <- Rpow_mult_distr, <- (pow1 (Z.to_nat l)) at 1; f_equal; ring).
    replace (2 * A - A)%Z with A by lia. replace (2 * l - l)%Z with l by lia.
    replace (2 * (A - l) - (A - l))%Z with (A - l)%Z by lia. rewrite <- Z.mul_sub_distr_l.
    set (s := (-1) ^ _) in *. field [sign]. repeat split; apply factorial_nonzero.
  Qed.

  Theorem entry_by_spectrum k :
    central_entry A k = / 2 ^ Z.to_nat (2 * A) * sum_to (2 * A) (fun i => c A i * c i A * (1 - IZR i / IZR A) ^ k).
  Proof.
    unfold central_entry. rewrite power_spectral, sum_to_sum by lia. unfold spectral. f_equal. apply sum_ext.
    intros i _.
    replace (eigenvalue _ i) with (1 - IZR i / IZR A) by (unfold eigenvalue; push_IZR; field; lra). ring.
  Qed.

  Theorem entry_by_sum k :
    central_entry A k =
    / 2 ^ Z.to_nat (2 * A) *
    sum_to A (fun l => choose (2 * l) l * choose (2 * (A - l)) (A - l) * (1 - 2 * IZR l / IZR A) ^ k).
  Proof.
    rewrite entry_by_spectrum, !sum_to_sum, sum_even by (lia || (intros l; rewrite (proj1 (middle_products l)); ring)).
    f_equal. apply sum_ext. intros l Hl. now rewrite (proj2 (middle_products l) Hl), mult_IZR.
  Qed.

  Theorem odd_entries_vanish k : central_entry A (2 * k + 1) = 0.
  Proof. apply powers_alternate; [lia .. | exists (Z.of_nat k + A)%Z; lia]. Qed.

  Lemma entry_nonneg k : 0 <= central_entry A k.
  Proof. apply powers_are_stochastic; lia. Qed.

  Theorem entries_fall k k' : (k <= k')%nat -> central_entry A (2 * k') <= central_entry A (2 * k).
  Proof.
    intros Hk. apply (decreasing_prop (fun k => central_entry A (2 * k))); [|easy]. intros n.
    rewrite !entry_by_sum, !sum_to_sum by lia. apply Rmult_le_compat_l; [apply Rlt_le, Rinv_0_lt_compat, pow_lt; lra|].
    apply sum_le. intros l Hl. apply Rmult_le_compat_l; [apply Rmult_le_pos; apply Rlt_le, binomial_pos; lia|].
    generalize (eigenvalue_size A HA l Hl). unfold eigenvalue. generalize (1 - 2 * IZR l / IZR A). intros x Hx.
    rewrite !pow_mult, <- (tech_pow_Rmult _ n). assert (x ^ 2 <= 1) by nra. generalize (pow_le _ n (pow2_ge_0 x)). nra.
  Qed.
End Half.

(** * The walk, counted from the centre *)

(** With x = 1 / 2 and y = 1 / (2 A), the chance to be at the centre after m steps from class A + n. *)
Fixpoint return_weight (x y : R) (m : nat) (n : Z) : R :=
  match m with
  | O => if (n =? 0)%Z then 1 else 0
  | S m => (x + IZR n * y) * return_weight x y m (n - 1) + (x - IZR n * y) * return_weight x y m (n + 1)
  end.

Lemma return_scaled c x y m n : return_weight (c * x) (c * y) m n = c ^ m * return_weight x y m n.
Proof. revert n. induction m as [|m IH]; intros n; simpl; rewrite ?IH; ring. Qed.

Lemma return_mirror x y m n : return_weight x y m (- n) = return_weight x y m n.
Proof.
  revert n. induction m as [|m IH]; intros n; simpl; [now compare_classes|].
  rewrite <- (IH (n - 1)%Z), <- (IH (n + 1)%Z), opp_IZR, Z.opp_add_distr, Z.opp_sub_distr. unfold Z.sub. ring.
Qed.

Lemma entry_return A m : (1 <= A)%Z -> central_entry A m = return_weight 1 (/ IZR A) m 0 / 2 ^ m.
Proof.
  intros HA. assert (0 < IZR A) by (apply IZR_lt; lia). rewrite <- (Z.sub_diag A).
  enough (forall j, (0 <= j <= 2 * A)%Z ->
    matrix_power (2 * A) (matrix_B (2 * A)) m A j = return_weight 1 (/ IZR A) m (j - A) / 2 ^ m) as all
      by (apply all; lia).
  induction m as [|m IH]; intros j Hj; cbn [matrix_power return_weight pow].
  - unfold matrix_I, diag. compare_classes; lra.
  - rewrite product_B by lia. pose proof (pow_lt 2 m Rlt_0_2). set (X := matrix_power _ _ m A) in *.
    assert (lower : IZR j * X (j - 1)%Z = IZR j * (return_weight 1 (/ IZR A) m (j - A - 1) / 2 ^ m)).
    { destruct (Z.eq_dec j 0) as [->|]; [ring|]. rewrite IH by lia. do 3 f_equal. lia. }
    assert (upper : IZR (2 * A - j) * X (j + 1)%Z = IZR (2 * A - j) *
      (return_weight 1 (/ IZR A) m (j - A + 1) / 2 ^ m)).
    { destruct (Z.eq_dec j (2 * A)) as [->|]; [rewrite Z.sub_diag; ring|]. rewrite IH by lia. do 3 f_equal. lia. }
    transitivity ((IZR j * X (j - 1)%Z + IZR (2 * A - j) * X (j + 1)%Z) / IZR (2 * A)); [|rewrite lower, upper];
      push_IZR; field; lra.
Qed.

Lemma entry_counted A m : (1 <= A)%Z -> IZR (2 * A) ^ m * central_entry A m = return_weight (IZR A) 1 m 0.
Proof.
  intros HA. assert (0 < IZR A) by (apply IZR_lt; lia). generalize (return_scaled (IZR A) 1 (/ IZR A) m 0).
  rewrite Rmult_1_r, Rinv_r by lra. intros ->. rewrite entry_return, mult_IZR, Rpow_mult_distr by easy.
  field. apply pow_nonzero. lra.
Qed.

Theorem entry_by_walks A m : (1 <= A)%Z -> IZR (2 * A) ^ m * central_entry A m = IZR (walks A m 0).
Proof.
  intros HA. rewrite entry_counted by easy.
  set (rising := fix rising n := match n with O => 1 | S k => (IZR A + INR n) * rising k end).
  enough (forall n, return_weight (IZR A) 1 m (Z.of_nat n) = rising n * IZR (walks A m n)) as all
    by (rewrite (all O : return_weight _ _ _ 0 = _); apply Rmult_1_l).
  induction m as [|m IH]; intros [|n]; cbn [return_weight walks]; [simpl; ring .. | |].
  - rewrite <- (return_mirror _ _ m (_ - 1)), (IH 1%nat : return_weight _ _ _ (- (Z.of_nat 0 - 1)) = _).
    rewrite (IH 1%nat : return_weight _ _ _ (Z.of_nat 0 + 1) = _). push_IZR. simpl. ring.
  - replace (Z.of_nat (S n) - 1)%Z with (Z.of_nat n) by lia.
    replace (Z.of_nat (S n) + 1)%Z with (Z.of_nat (S (S n))) by lia.
    rewrite !IH. push_IZR. cbn [rising]. rewrite <- !INR_IZR_INZ, !S_INR. ring.
Qed.

(** * One polynomial in 1 / A *)

Definition has_degree (m : nat) (f : R -> R) := exists l, length l = S m /\ forall t, f t = polynomial l t.

Lemma polynomial_combination a b l l' :
  length l = length l' -> exists sum, length sum = length l /\
    forall t, polynomial sum t = a * polynomial l t + b * polynomial l' t.
Proof.
  revert l'. induction l as [|c l IH]; intros [|c' l'] [=]; [exists []; split; intros; simpl; [easy | ring]|].
  destruct (IH l') as (rest & size & values); [easy|]. exists (a * c + b * c' :: rest). simpl.
  split; [now f_equal|]. intros t. rewrite values. ring.
Qed.

Lemma polynomial_padded l t : polynomial (l ++ [0]) t = polynomial l t.
Proof. induction l as [|c l IH]; simpl; rewrite ?IH; ring. Qed.

Lemma return_degree x y m n : has_degree m (fun t => return_weight x (y * t) m n).
Proof.
  revert n. induction m as [|m IH]; intros n.
  - exists [return_weight x 0 0 n]. split; intros; simpl; [easy | ring].
  - destruct (IH (n - 1)%Z) as (l & size & values), (IH (n + 1)%Z) as (l' & size' & values').
    destruct (polynomial_combination x x l l') as (even & even_size & even_values); [lia|].
    destruct (polynomial_combination y (- y) l l') as (odd & odd_size & odd_values); [lia|].
    destruct (polynomial_combination 1 (IZR n) (even ++ [0]) (0 :: odd)) as (all & all_size & all_values);
      rewrite app_length in *; simpl in *; [lia|].
    exists all. split; [lia|]. intros t.
    rewrite all_values, polynomial_padded, even_values, odd_values, values, values'. ring.
Qed.

Lemma entry_halved A m : (1 <= A)%Z -> central_entry A m = return_weight (/ 2 * 1) (/ 2 * / IZR A) m 0.
Proof. intros HA. rewrite entry_return, return_scaled, pow_inv by easy. apply Rmult_comm. Qed.

Theorem entry_is_polynomial m :
  exists coefficients, length coefficients = S m /\
  forall A, (1 <= A)%Z -> central_entry A m = polynomial coefficients (/ IZR A).
Proof.
  destruct (return_degree (/ 2 * 1) (/ 2) m 0) as (l & size & values). exists l. split; [easy|].
  intros A HA. now rewrite entry_halved.
Qed.

(** * The limit, in which the walk is free *)

Local Notation free := (return_weight 1 0).

Lemma free_binomial m j : free m (2 * j - Z.of_nat m) = choose (Z.of_nat m) j.
Proof.
  rewrite <- expansion_binomial by lia. revert j. induction m as [|m IH]; intros j; cbn [return_weight].
  - change (expansion _ _ j) with (if (j =? 0)%Z then 1 else 0). now compare_classes.
  - rewrite Nat2Z.inj_succ, <- Z.add_1_r, expansion_plus, <- !IH by lia.
    replace (_ - _ - 1)%Z with (2 * (j - 1) - Z.of_nat m)%Z by lia.
    replace (_ - _ + 1)%Z with (2 * j - Z.of_nat m)%Z by lia. ring.
Qed.

Lemma share_free k : central_share k = free (2 * k) 0 / 2 ^ (2 * k).
Proof.
  unfold central_share. replace (2 * Z.of_nat k)%Z with (Z.of_nat (2 * k)) by lia. rewrite <- free_binomial, pow_mult.
  f_equal; f_equal; [lia | ring].
Qed.

Lemma share_pos k : 0 < central_share k.
Proof. apply Rdiv_lt_0_compat; [apply binomial_pos; lia | apply pow_lt; lra]. Qed.

Lemma free_nonneg m n : 0 <= free m n.
Proof.
  revert n. induction m as [|m IH]; intros n; simpl; [compare_classes | generalize (IH (n - 1)%Z) (IH (n + 1)%Z)]; lra.
Qed.

Lemma free_ballot m n : INR (S m) * (free m (n - 1) - free m (n + 1)) = IZR n * free (S m) n.
Proof.
  revert n. induction m as [|m IH]; intros n.
  - simpl. compare_classes; try (replace n with 1%Z by lia); try (replace n with (-1)%Z by lia); lra.
  - generalize (IH (n - 1)%Z) (IH (n + 1)%Z). rewrite (S_INR (S m)). cbn [return_weight].
    rewrite !Z.sub_add, !Z.add_simpl_r. push_IZR. lra.
Qed.

(** The pull towards the centre only helps a return. *)
Lemma return_ge_free A m n :
  (1 <= A)%Z -> (- A <= n <= A)%Z -> (1 + IZR n * IZR n / IZR A / INR m) * free m n <= return_weight 1 (/ IZR A) m n.
Proof.
  intros HA. assert (0 < IZR A) by (apply IZR_lt; lia). revert n. induction m as [|m IH]; intros n Hn.
  - simpl. compare_classes; subst; lra.
  - assert (weaker : forall w k, (- A <= k <= A /\ 0 <= w \/ w = 0)%Z -> IZR w * free m k <= IZR w *
      return_weight 1 (/ IZR A) m k).
    { intros w k [[Hk ?%IZR_le] | ->]; [|lra]. apply Rmult_le_compat_l, Rle_trans with (2 := IH k Hk); [easy|].
      enough (0 <= IZR k * IZR k / IZR A / INR m) by (generalize (free_nonneg m k); nra).
      apply Rmult_le_pos; [apply Rmult_le_pos; [nra | now apply Rlt_le, Rinv_0_lt_compat]|].
      destruct m; [simpl; rewrite Rinv_0; lra | apply Rlt_le, Rinv_0_lt_compat, lt_0_INR; lia]. }
    generalize (weaker (A + n)%Z (n - 1)%Z ltac:(lia)) (weaker (A - n)%Z (n + 1)%Z ltac:(lia)). push_IZR.
    intros lower upper.
    assert (0 < INR (S m)) by (apply lt_0_INR; lia).
    replace (_ * free (S m) n) with (free (S m) n + IZR n / IZR A / INR (S m) * (IZR n * free (S m) n)) by (field; lra).
    rewrite <- free_ballot. apply Rmult_le_reg_l with (IZR A); [easy|]. cbn [return_weight].
    eapply Rle_trans; [|eapply Rle_trans; [apply (Rplus_le_compat _ _ _ _ lower upper)|]]; right; field; lra.
Qed.

Theorem entry_exceeds_limit A k : (1 <= A)%Z -> (1 <= k)%nat -> central_share k < central_entry A (2 * k).
Proof.
  intros HA Hk. pose proof (share_pos k) as pos. rewrite entry_return, share_free in * by easy.
  pose proof (Rinv_0_lt_compat _ (pow_lt 2 (2 * k) Rlt_0_2)). apply Rmult_lt_compat_r; [easy|].
  assert (positive : 0 < free (2 * k) 0) by nra. revert positive. replace (2 * k)%nat with (S (2 * k - 1)) by lia.
  assert (0 < / IZR A / INR (2 * k - 1))
    by (apply Rdiv_lt_0_compat; [apply Rinv_0_lt_compat, IZR_lt | apply lt_0_INR]; lia).
  generalize (return_ge_free A (2 * k - 1) 1 HA ltac:(lia)). cbn [return_weight].
  change (0 - 1)%Z with (Z.opp 1). rewrite !return_mirror. change (0 + 1)%Z with 1%Z. nra.
Qed.

(** b^(2k) tends to C(2 k, k) / 4^k as A grows. *)
Theorem entry_limit k eps :
  0 < eps -> exists A0, forall A, (A0 <= A)%Z -> Rabs (central_entry A (2 * k) - central_share k) < eps.
Proof.
  intros Heps. set (f t := return_weight 1 t (2 * k) 0 / 2 ^ (2 * k)).
  assert (smooth : continuity f).
  { apply continuity_mult; [|now apply continuity_const]. generalize 0%Z.
    induction (2 * k)%nat as [|m IH]; intros n; simpl.
    - now apply continuity_const.
    - apply continuity_plus; (apply continuity_mult; [reg | apply IH]). }
  destruct (smooth 0 eps Heps) as (delta & Hdelta & near). destruct (large_enough 1 delta Hdelta) as [A0 small].
  exists (Z.max 1 A0). intros A HA. rewrite entry_return, share_free by lia. specialize (small A ltac:(lia)).
  assert (0 < / IZR A) by (apply Rinv_0_lt_compat, IZR_lt; lia).
  apply near. repeat split; [lra|]. simpl. unfold R_dist. rewrite Rabs_pos_eq; lra.
Qed.
