(** Theorems at a finite length, in the forms that the audit cites. *)

From CrowKimura Require Import Eigenproblem Attraction Inflow Additive Spectral WallisIntegrals.

(** Row i of (2.1) has three terms, and the classes -1 and N + 1 are empty. *)
Theorem three_term_rows N r mu :
  (1 <= N)%Z -> 0 < mu ->
  at_equilibrium (crow_kimura N r mu mu) (fun lambda p =>
    let term i j := Q_entry N i j * (if ((0 <=? j) && (j <=? N))%Z%bool then p j else 0) in
    forall i, (0 <= i <= N)%Z ->
    IZR N * r i * p i + mu * (term i (i - 1)%Z + term i i + term i (i + 1)%Z) = IZR N * lambda * p i).
Proof.
  intros HN Hmu. apply at_crow_kimura; [easy ..|]. intros lambda p He term i Hi. pose proof (IZR_lt 0 N ltac:(lia)).
  generalize (balance He i Hi). unfold balanced, term, from_below, from_above, Q_entry.
  cbn [size fitness forward backward crow_kimura].
  compare_classes; cbn [andb]; intros E%Rminus_diag_eq%(Rmult_eq_0_compat_l (IZR N)); apply Rminus_diag_uniq;
    (etransitivity; [|exact E]); field; lra.
Qed.

Theorem only_nonnegative_eigenvector N r mu :
  (1 <= N)%Z -> 0 < mu ->
  at_equilibrium (crow_kimura N r mu mu) (fun _ p =>
    forall x v, population N v ->
    (forall i, (0 <= i <= N)%Z -> IZR N * r i * v i + mu * applied N (Q_entry N) v i = x * v i) ->
    forall i, (0 <= i <= N)%Z -> v i = p i).
Proof.
  intros HN Hmu. apply at_crow_kimura; [easy ..|]. intros lambda p He x v Hv rows i Hi.
  destruct (site_scheme_irreducible N mu HN Hmu) as [columns linked].
  destruct (equilibrium_attracts N (fun i => IZR N * r i) _ ltac:(lia) columns linked) as (q & _ & _ & _ & only & _).
  assert (scaled : forall w j, applied N (fun i j => mu * Q_entry N i j) w j = mu * applied N (Q_entry N) w j).
  { intros w j. unfold applied, over_classes. rewrite scal_sum. apply sum_eq. intros. ring. }
  transitivity (q i); [apply (only x) | symmetry; apply (only (IZR N * lambda))]; try easy.
  - intros j Hj. rewrite scaled. auto.
  - apply (equilibrium_population _ _ _ He).
  - intros j Hj. rewrite scaled. now apply (proj2 (equilibrium_rows N r mu HN Hmu) lambda p He).
Qed.

Theorem additive_frequencies N mu :
  (1 <= N)%Z -> 0 < mu ->
  let b := additive_odds mu in
  at_equilibrium (additive_model mu N) (fun _ p =>
    forall i, (0 <= i <= N)%Z -> p i = choose N i * b ^ Z.to_nat i / (1 + b) ^ Z.to_nat N).
Proof.
  intros HN Hmu b. destruct (proj1 (additive_landscape mu Hmu) N HN I) as [some law]. split; [easy|].
  intros lambda p He i Hi. rewrite (proj2 (law lambda p He) i Hi). unfold binomial_law, mutant_fraction. fold b.
  assert (0 < b) by (apply Rdiv_lt_0_compat; generalize (sqrt_pos (1 + 4 * mu ^ 2)); lra).
  replace (1 - _) with (/ (1 + b)) by (field; lra).
  replace (Z.to_nat N) with (Z.to_nat i + Z.to_nat (N - i))%nat by lia.
  unfold Rdiv. rewrite <- pow_inv, pow_add, Rpow_mult_distr. ring.
Qed.

Theorem factors_of_Q N :
  (1 <= N)%Z ->
  same_matrix N (matrix_Q N) (product N (product N (matrix_C N) (diag (fun a => -2 * IZR a))) (inverse_C N)).
Proof.
  intros HN i j Hi Hj. assert (HN0 : (0 <= N)%Z) by lia.
  transitivity (product N (product N (matrix_Q N) (matrix_C N)) (inverse_C N) i j).
  - unfold product at 1. rewrite acts_product by easy. transitivity (product N (matrix_Q N) matrix_I i j).
    + unfold matrix_I. rewrite product_diag by easy. ring.
    + apply acts_same; [easy|]. intros k Hk. symmetry. now apply (proj1 (inverse_of_C N HN)).
  - apply acts_ext; [easy|]. intros k Hk. f_equal. rewrite product_diag by easy. unfold product.
    rewrite eigenvectors_of_Q by easy. ring.
Qed.

Theorem parity_of_powers N k i j :
  (1 <= N)%Z -> (1 <= k)%nat -> (0 <= i <= N)%Z -> (0 <= j <= N)%Z ->
  (1 - (-1) ^ Z.to_nat (i + j)) * matrix_power N (matrix_B N) (2 * k) i j = 0 /\
  (1 + (-1) ^ Z.to_nat (i + j)) * matrix_power N (matrix_B N) (2 * k - 1) i j = 0.
Proof.
  intros HN Hk Hi Hj. destruct (Nat.Even_or_Odd (Z.to_nat (i + j))) as [[n E] | [n E]]; rewrite E.
  - rewrite pow_1_even, (powers_alternate N HN (2 * k - 1)); [lra | easy |]. exists (Z.of_nat (k + n) - 1)%Z. lia.
  - rewrite Nat.add_1_r, pow_1_odd, (powers_alternate N HN (2 * k)); [lra | easy |]. exists (Z.of_nat (k + n)). lia.
Qed.

Theorem even_and_odd_limits N i j :
  (1 <= N)%Z -> (0 <= i <= N)%Z -> (0 <= j <= N)%Z ->
  let D last := diag (fun a => if (a =? 0)%Z then 1 else if (a =? N)%Z then last else 0) in
  let limit last := product N (matrix_C N) (product N (D last) (inverse_C N)) i j in
  Un_cv (fun k => matrix_power N (matrix_B N) (2 * k) i j) (limit 1) /\
  limit 1 = / 2 ^ Z.to_nat N * (1 + (-1) ^ Z.to_nat (i + j)) * choose N i /\
  Un_cv (fun k => matrix_power N (matrix_B N) (2 * k - 1) i j) (limit (-1)) /\
  limit (-1) = / 2 ^ Z.to_nat N * (1 - (-1) ^ Z.to_nat (i + j)) * choose N i.
Proof.
  intros HN Hi Hj D limit. destruct (limits_of_powers N HN 0 i j Hi Hj) as [even even_value].
  destruct (limits_of_powers N HN 1 i j Hi Hj) as [odd odd_value]. rewrite pow_1 in odd, odd_value. repeat split.
  - apply (limit_ext _ _ _ _ even); [intros n; now rewrite Nat.add_0_r | easy].
  - apply (eq_trans even_value). ring.
  - intros eps Heps. destruct (odd eps Heps) as [n near]. exists (S n). intros k Hk.
    replace (2 * k - 1)%nat with (2 * (k - 1) + 1)%nat by lia. apply near. lia.
  - apply (eq_trans odd_value). ring.
Qed.

Theorem wallis_error n :
  (1 <= n)%nat ->
  Rabs (1 / 2 ^ (2 * n) * choose (2 * Z.of_nat n) (Z.of_nat n) * sqrt (PI * INR n) - 1) <= 1 / (4 * INR n).
Proof.
  intros Hn%le_INR. simpl in Hn. pose proof (wallis_inequalities n) as [upper lower]. pose proof PI_RGT_0.
  replace (_ * choose _ _) with (central_share n)
    by (unfold central_share; rewrite pow_mult; replace (2 ^ 2) with 4 by ring; lra).
  assert (0 <= central_share n * sqrt (PI * INR n)) as positive.
  { apply Rmult_le_pos; [|apply sqrt_pos]. clear. induction n as [|n IH]; [rewrite share_first; lra|].
    rewrite share_next. apply Rmult_le_pos; [apply Rlt_le, Rdiv_lt_0_compat; generalize (pos_INR n); lra | easy]. }
  set (x := _ * sqrt _) in *. set (t := 1 / (4 * INR n)).
  assert (square : x ^ 2 = PI * INR n * central_share n ^ 2) by (unfold x; rewrite Rpow_mult_distr, pow2_sqrt; nra).
  assert (0 < t) by (apply Rdiv_lt_0_compat; lra).
  replace (PI * (_ + _) * _) with (x ^ 2 * (1 + 2 * t)) in lower by (rewrite square; unfold t; field; lra).
  rewrite <- square in upper. clearbody x t. clear square. assert (x <= 1) by nra.
  assert (1 <= x * (1 + t)) by (assert (1 <= (x * (1 + t)) ^ 2) by nra; assert (0 <= x * (1 + t)) by nra; nra).
  apply Rabs_le. nra.
Qed.
