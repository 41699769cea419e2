(** Induction and finite sums over a range of integers. *)

From Coq Require Export Lia Lra Psatz.
From CrowKimura Require Import Spec.

Lemma upward (P : Z -> Prop) a b :
  P a -> (forall i, (a <= i < b)%Z -> P i -> P (i + 1)%Z) -> forall i, (a <= i <= b)%Z -> P i.
Proof.
  intros base step i [above below]. revert below. pattern i. apply Z.le_ind with (n := a); auto.
  - now intros x y ->.
  - intros j Hj IH Hb. apply step; [|apply IH]; lia.
Qed.

Lemma downward (P : Z -> Prop) a b :
  P b -> (forall i, (a <= i < b)%Z -> P (i + 1)%Z -> P i) -> forall i, (a <= i <= b)%Z -> P i.
Proof.
  intros base step i Hi. replace i with (b - (b - i))%Z by lia.
  apply (upward (fun d => P (b - d)%Z) 0 (b - a)); [now rewrite Z.sub_0_r | | lia].
  intros d Hd IH. apply step; [lia|]. now replace (b - (d + 1) + 1)%Z with (b - d)%Z by lia.
Qed.

Fixpoint sum_from (g : Z -> R) (a : Z) (terms : nat) : R :=
  match terms with O => 0 | S n => g a + sum_from g (a + 1) n end.

(** g a + ... + g b, which is 0 if b < a. *)
Definition sum (g : Z -> R) (a b : Z) : R := sum_from g a (Z.to_nat (b + 1 - a)).

Lemma sum_empty g a b : (b < a)%Z -> sum g a b = 0.
Proof. intros H. unfold sum. now replace (Z.to_nat (b + 1 - a)) with O by lia. Qed.

Lemma sum_first g a b : (a <= b)%Z -> sum g a b = g a + sum g (a + 1) b.
Proof. intros H. unfold sum. now replace (Z.to_nat (b + 1 - a)) with (S (Z.to_nat (b + 1 - (a + 1)))) by lia. Qed.

Lemma sum_one g a : sum g a a = g a.
Proof. rewrite sum_first, sum_empty by lia. ring. Qed.

Lemma range_ind b (P : Z -> Prop) :
  (forall a, (b < a)%Z -> P a) -> (forall a, (a <= b)%Z -> P (a + 1)%Z -> P a) -> forall a, P a.
Proof.
  intros empty step a. destruct (Z_lt_le_dec b a); auto.
  apply (downward P a (b + 1)); [apply empty | intros; apply step |]; auto; lia.
Qed.

Lemma sum_split g a k b : (a <= k + 1)%Z -> (k <= b)%Z -> sum g a b = sum g a k + sum g (k + 1) b.
Proof.
  intros Ha Hb. induction a as [a Hk | a Hk IH] using (range_ind k).
  - rewrite (sum_empty g a k) by lia. replace a with (k + 1)%Z by lia. ring.
  - rewrite (sum_first g a b), (sum_first g a k), IH by lia. ring.
Qed.

Lemma sum_last g a b : (a <= b)%Z -> sum g a b = sum g a (b - 1) + g b.
Proof. intros H. now rewrite (sum_split g a (b - 1) b), Z.sub_add, sum_one by lia. Qed.

Lemma sum_le g h a b : (forall i, (a <= i <= b)%Z -> g i <= h i) -> sum g a b <= sum h a b.
Proof.
  induction a as [a Hb | a Hb IH] using (range_ind b); intros H.
  - rewrite !sum_empty by lia. lra.
  - rewrite !(sum_first _ a) by lia. apply Rplus_le_compat; [|apply IH; intros]; apply H; lia.
Qed.

Lemma sum_ext g h a b : (forall i, (a <= i <= b)%Z -> g i = h i) -> sum g a b = sum h a b.
Proof. intros H. apply Rle_antisym; apply sum_le; intros i Hi; rewrite (H i Hi); lra. Qed.

Lemma sum_plus g h a b : sum (fun i => g i + h i) a b = sum g a b + sum h a b.
Proof.
  induction a as [a Hb | a Hb IH] using (range_ind b).
  - rewrite !sum_empty by lia. ring.
  - rewrite !(sum_first _ a), IH by lia. ring.
Qed.

Lemma sum_scal c g a b : sum (fun i => c * g i) a b = c * sum g a b.
Proof.
  induction a as [a Hb | a Hb IH] using (range_ind b).
  - rewrite !sum_empty by lia. ring.
  - rewrite !(sum_first _ a), IH by lia. ring.
Qed.

Lemma sum_zero g a b : (forall i, (a <= i <= b)%Z -> g i = 0) -> sum g a b = 0.
Proof.
  intros H. rewrite (sum_ext g (fun i => 0 * g i)), sum_scal; [ring|]. intros i Hi. rewrite (H i Hi). ring.
Qed.

Lemma sum_nonneg g a b : (forall i, (a <= i <= b)%Z -> 0 <= g i) -> 0 <= sum g a b.
Proof. intros H. rewrite <- (sum_zero (fun _ => 0) a b) by easy. now apply sum_le. Qed.

Lemma sum_around g a k b : (a <= k <= b)%Z -> sum g a b = sum g a (k - 1) + g k + sum g (k + 1) b.
Proof. intros H. now rewrite (sum_split g a k b), (sum_last g a k) by lia. Qed.

Lemma sum_term_le g a b k : (forall i, (a <= i <= b)%Z -> 0 <= g i) -> (a <= k <= b)%Z -> g k <= sum g a b.
Proof.
  intros H Hk. rewrite (sum_around g a k b Hk).
  assert (0 <= sum g a (k - 1) /\ 0 <= sum g (k + 1) b) by (split; apply sum_nonneg; intros; apply H; lia). lra.
Qed.

Lemma sum_telescope g a b : (a <= b + 1)%Z -> sum (fun i => g i - g (i + 1)%Z) a b = g a - g (b + 1)%Z.
Proof.
  induction a as [a Hb | a Hb IH] using (range_ind b); intros H.
  - rewrite sum_empty by lia. replace a with (b + 1)%Z by lia. ring.
  - rewrite sum_first, IH by lia. ring.
Qed.

Lemma sum_mirror g n a b : sum (fun i => g (n - i)%Z) a b = sum g (n - b) (n - a).
Proof.
  induction a as [a Hb | a Hb IH] using (range_ind b).
  - now rewrite !sum_empty by lia.
  - rewrite sum_first, IH, (sum_last g _ (n - a)), Z.sub_add_distr by lia. ring.
Qed.

Lemma total_sum m g : (0 <= size m)%Z -> total m g = sum g 0 (size m).
Proof.
  intros H. unfold total. rewrite <- (Z2Nat.id _ H) at 2. induction (Z.to_nat (size m)) as [|n IH].
  - now rewrite sum_one.
  - rewrite tech5, IH, (sum_last g 0 (Z.of_nat (S n))) by lia. do 2 f_equal. lia.
Qed.
