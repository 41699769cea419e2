(** Binomial coefficients with integer arguments. *)

From CrowKimura Require Export Named Balance.

(** Moves [IZR] inside sums, differences and products. *)
Ltac push_IZR := repeat (rewrite plus_IZR || rewrite minus_IZR || rewrite mult_IZR || rewrite opp_IZR).

Lemma pow_next x n : (0 <= n)%Z -> x ^ Z.to_nat (n + 1) = x * x ^ Z.to_nat n.
Proof. intros H. now replace (Z.to_nat (n + 1)) with (S (Z.to_nat n)) by lia. Qed.

Definition factorial (n : Z) : R := INR (fact (Z.to_nat n)).

Lemma factorial_pos n : 0 < factorial n.
Proof. apply INR_fact_lt_0. Qed.

Lemma factorial_nonzero n : factorial n <> 0.
Proof. apply INR_fact_neq_0. Qed.

Lemma factorial_next n : (0 <= n)%Z -> factorial (n + 1) = IZR (n + 1) * factorial n.
Proof.
  intros H. unfold factorial. replace (Z.to_nat (n + 1)) with (S (Z.to_nat n)) by lia.
  rewrite fact_simpl, mult_INR, INR_IZR_INZ. do 2 f_equal. lia.
Qed.

Lemma binomial_outside n k : (k < 0 \/ n < k)%Z -> choose n k = 0.
Proof. intros H. unfold choose. now compare_classes. Qed.

Lemma binomial_inside n k : (0 <= k <= n)%Z -> choose n k = factorial n / (factorial k * factorial (n - k)).
Proof. intros H. unfold choose, factorial. compare_classes. now rewrite Z2Nat.inj_sub. Qed.

Lemma binomial_pos n k : (0 <= k <= n)%Z -> 0 < choose n k.
Proof. intros H. rewrite binomial_inside by easy. auto using Rdiv_lt_0_compat, Rmult_lt_0_compat, factorial_pos. Qed.

Lemma binomial_mirror n k : choose n (n - k) = choose n k.
Proof.
  assert ((k < 0 \/ n < k) \/ 0 <= k <= n)%Z as [|] by lia; [now rewrite !binomial_outside by lia|].
  rewrite !binomial_inside, (Rmult_comm (factorial k)) by lia. do 3 f_equal. lia.
Qed.

Lemma binomial_first n : (0 <= n)%Z -> choose n 0 = 1.
Proof.
  intros H. rewrite binomial_inside, Z.sub_0_r by lia. change (factorial 0) with 1. field. apply factorial_nonzero.
Qed.

Lemma binomial_last n : (0 <= n)%Z -> choose n n = 1.
Proof. rewrite <- binomial_mirror, Z.sub_diag. apply binomial_first. Qed.

Lemma binomial_next n k : IZR (k + 1) * choose n (k + 1) = (IZR n - IZR k) * choose n k.
Proof.
  assert ((k < -1 \/ n < k) \/ k = -1 \/ k = n \/ 0 <= k < n)%Z as [H | [-> | [-> | H]]] by lia.
  - rewrite !binomial_outside by lia. ring.
  - rewrite (binomial_outside n (-1)) by lia. simpl. ring.
  - rewrite binomial_outside by lia. ring.
  - rewrite !binomial_inside, <- minus_IZR by lia. replace (n - k)%Z with (n - (k + 1) + 1)%Z by lia.
    rewrite !factorial_next by lia. field. repeat split; try apply factorial_nonzero; apply not_0_IZR; lia.
Qed.

Lemma binomial_pascal n k : (0 <= n)%Z -> choose (n + 1) k = choose n k + choose n (k - 1).
Proof.
  intros Hn. assert ((k < 0 \/ n + 1 < k) \/ k = 0 \/ k = n + 1 \/ 0 < k <= n)%Z as [H | [-> | [-> | H]]] by lia.
  - rewrite !binomial_outside by lia. ring.
  - rewrite !binomial_first, binomial_outside by lia. ring.
  - rewrite Z.add_simpl_r, !binomial_last, binomial_outside by lia. ring.
  - unfold choose. compare_classes. cbn [andb].
    replace (Z.to_nat (n + 1)) with (S (Z.to_nat n)) by lia. replace (Z.to_nat k) with (S (Z.to_nat (k - 1))) by lia.
    rewrite <- pascal by lia. ring.
Qed.

Lemma binomial_whole n : (0 <= n)%Z -> forall k, exists z, choose n k = IZR z.
Proof.
  intros Hn. pattern n. apply (upward _ 0 n); [| |lia].
  - intros k. destruct (Z.eq_dec k 0) as [->|]; eexists; [apply binomial_first | apply binomial_outside]; lia.
  - intros m Hm IH k. rewrite binomial_pascal by lia. destruct (IH k) as [a ->], (IH (k - 1)%Z) as [b ->].
    exists (a + b)%Z. now rewrite plus_IZR.
Qed.

Lemma central_binomial_next n :
  (0 <= n)%Z -> IZR (n + 1) * choose (2 * (n + 1)) (n + 1) = IZR (4 * n + 2) * choose (2 * n) n.
Proof.
  intros Hn. rewrite !binomial_inside by lia. replace (2 * (n + 1) - (n + 1))%Z with (n + 1)%Z by lia.
  replace (2 * n - n)%Z with n by lia. replace (2 * (n + 1))%Z with (2 * n + 1 + 1)%Z by lia.
  rewrite !factorial_next by lia. push_IZR. apply IZR_le in Hn. field. split; [apply factorial_nonzero | lra].
Qed.

Lemma binomial_theorem n x y :
  (0 <= n)%Z -> sum (fun k => choose n k * x ^ Z.to_nat k * y ^ Z.to_nat (n - k)) 0 n = (x + y) ^ Z.to_nat n.
Proof.
  intros Hn. rewrite <- (total_sum (crow_kimura n IZR 0 0)), Binomial.binomial by easy. apply sum_eq.
  cbn [size crow_kimura].
  intros k Hk. unfold choose. compare_classes. now rewrite Z2Nat.inj_sub, Nat2Z.id by lia.
Qed.
